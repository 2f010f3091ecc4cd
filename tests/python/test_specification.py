"""docs/specification.md in plain Python, against the committed known answers."""

import json
import re
import unittest
from functools import cache, partial, reduce
from operator import xor
from pathlib import Path

ANSWERS = Path(__file__).parents[2] / "tools/verify/known_answers.json"
SEED = 42
WORD = 2**64
KEYS = [i * 0x9E3779B97F4A7C15 % WORD for i in range(10000)]


@cache
def philox(x0, x1, x2, x3):
    k0, k1 = SEED, 0
    for _ in range(10):
        p, q = 0xD2E7470EE14C6C93 * x0, 0xCA5A826395121157 * x2
        x0, x1, x2, x3 = (q >> 64) ^ x1 ^ k0, q % WORD, (p >> 64) ^ x3 ^ k1, p % WORD
        k0, k1 = (k0 + 0x9E3779B97F4A7C15) % WORD, (k1 + 0xBB67AE8584CAA73B) % WORD
    return x0, x1, x2, x3


def word(scheme, table, shape, i):
    return philox(i // 4, table, scheme, shape)[i % 4]


def char(x, i, b=8):
    return (x >> (i * b)) % 2**b


def xor_of(values):
    return reduce(xor, values, 0)


def tabulation(family, w, b, d, x):
    scheme = ["simple", "twisted", "mixed", "double"].index(family) + 1
    c = w // b

    def entry(t, v):
        return word(scheme, t, w + 256 * b + 65536 * d, v)

    def tab(first, n, x):
        return xor_of(entry(first + i, char(x, i, b)) for i in range(n))

    if family == "twisted":
        head, first = (c - 1, 0) if w == 32 else (0, 16)
        twist = xor_of(entry(first + i, char(x, i, b)) for i in range(c) if i != head)
        x ^= twist % 2**b << (head * b)
    z = 0 if family == "double" else tab(0, c, x)
    if family in ("mixed", "double"):
        z ^= tab(32, d, tab(16, c, x))
    return z >> (64 - w)


def minhash(size, keys):
    def twisted(x):
        return x ^ xor_of(word(9, 16 + i, 0, char(x, i)) for i in range(1, 8)) % 256

    def h(j, x):
        z = xor_of(word(9, i, j // 64, 32 * char(x, i) + j % 64 // 2) for i in range(8))
        return z >> 32 if j % 2 else z % 2**32

    keys = [twisted(x) for x in keys]
    return [min(h(j, x) for x in keys) for j in range(size)]


def fast(t, keys):
    k = t.bit_length() - 1
    slots = [0xFFFFFFFF] * t
    for r in range(2 * t):
        for x in keys:
            s = word(10, 8, 0, r) ^ xor_of(word(10, i, 0, char(x, i)) for i in range(8))
            y = s % 2**32
            w = (s ^ xor_of(word(10, 32 + j, 0, char(y, j)) for j in range(4))) >> 32
            if r == 0:
                value = ((w >> k << k) + (y >> (32 - k))) >> 1
            else:
                value = 2**31 + ((min(r, t) - 1) << (30 - k)) + (w >> (k + 2))
            slot = w % t if r < t else r - t
            slots[slot] = min(slots[slot], value)
        if 0xFFFFFFFF not in slots:
            break
    return slots


def outputs_of(name):
    """None for an algorithm that another page defines."""
    if match := re.fullmatch(r"(simple|twisted|mixed|double)(\d+)(_c16)?(_d2)?", name):
        family, w, b = match[1], int(match[2]), 16 if match[3] else 8
        d = {"simple": 0, "twisted": 1, "mixed": 2 if match[4] else 4, "double": 8}
        return list(map(partial(tabulation, family, w, b, d[family]), KEYS))
    if match := re.fullmatch(r"(minhash|fast)_size(\d+)_keys(\d+)", name):
        sketch = minhash if match[1] == "minhash" else fast
        return sketch(int(match[2]), KEYS[: int(match[3])])
    return None


def known_answers():
    return {
        entry["name"]: [entry[field] for field in ("count", "first", "last", "checksum")]
        for entry in json.loads(ANSWERS.read_bytes())["answers"]
        if int(entry["seed"], 16) == SEED
    }


def answer_of(outputs):
    checksum = sum((2 * i + 1) * out for i, out in enumerate(outputs)) % WORD
    return [len(outputs), [f"{n:x}" for n in outputs[:4]], f"{outputs[-1]:x}", f"{checksum:x}"]


class Specification(unittest.TestCase):
    def test_the_example_words(self):
        self.assertEqual(word(3, 3, 32, 0), 0x4572B719391C497E)
        self.assertEqual(word(3, 3, 32, 4), 0x2D356E1800E4CEF5)

    def test_the_known_answers(self):
        checked = 0
        for name, answer in known_answers().items():
            outputs = outputs_of(name)
            if outputs is None:
                continue
            self.assertEqual(answer_of(outputs), answer, name)
            checked += 1
        self.assertGreaterEqual(checked, 29)


if __name__ == "__main__":
    unittest.main()
