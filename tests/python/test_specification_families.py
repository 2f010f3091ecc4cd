"""AES and the hash families of docs/specification.md in plain Python, against the known answers."""

import unittest
from functools import cache

from test_specification import KEYS, WORD, answer_of, char, known_answers, word, xor_of
from test_specification_sketches import EMPTY, oph, pcsa, smallest, under_seed

FAMILY_SEED = word(17, 0, 0, 0)


def times(a, b):
    """In GF(2^8)."""
    return b and (a * (b % 2)) ^ times((2 * a) ^ (0x11B * (a // 128)), b // 2)


def substituted(byte):
    inverse = next((y for y in range(256) if times(byte, y) == 1), 0)
    return xor_of((inverse * 0x101 << by >> 8) % 256 for by in range(5)) ^ 0x63


TWICE = [times(byte, 2) for byte in range(256)]
S_BOX = list(map(substituted, range(256)))


def mix_column(a, b, c, d):
    rows = (a, b, c, d), (b, c, d, a), (c, d, a, b), (d, a, b, c)
    return [TWICE[p] ^ TWICE[q] ^ q ^ r ^ s for p, q, r, s in rows]


def block_of(a, b):
    return list((a + WORD * b).to_bytes(16, "little"))


def cipher(word):
    keys, constant = [block_of(word(16, 0, 0, 0), word(16, 0, 0, 1))], 1
    for _ in range(10):
        last = keys[-1]
        key = [last[i] ^ S_BOX[last[12 + (i + 1) % 4]] for i in range(4)]
        key[0] ^= constant
        for i in range(4, 16):
            key.append(last[i] ^ key[i - 4])
        keys.append(key)
        constant = times(constant, 2)

    @cache
    def encrypt(a, b):
        state = block_of(a, b)
        for r, key in enumerate(keys):
            if r > 0:
                state = [S_BOX[state[5 * i % 16]] for i in range(16)]
            if 0 < r < 10:
                state = [s for c in range(0, 16, 4) for s in mix_column(*state[c : c + 4])]
            state = [s ^ k for s, k in zip(state, key, strict=True)]
        return int.from_bytes(state[:8], "little"), int.from_bytes(state[8:], "little")

    return encrypt


FAMILY_CIPHER = cipher(under_seed(FAMILY_SEED).word)


def aes(x, i):
    return FAMILY_CIPHER(x, i // 2)[i % 2]


def mixed16(x, i):
    def tab(first, z):
        entry, shape = under_seed(FAMILY_SEED).word, 64 + 256 * 16 + 65536 * 4
        return xor_of(entry(3, first + c, shape, char(z, c, 16)) for c in range(4))

    def e(j):
        return 0 if j < 2 else word(17, 1, 0, j)

    return tab(0, x) ^ e(2 * i) ^ tab(32, tab(16, x) ^ e(2 * i + 1))


def ready_made(x, i):
    u = (x + FAMILY_SEED + i * 0x9E3779B97F4A7C15) % WORD
    v = (u ^ u >> 30) * 0xBF58476D1CE4E5B9 % WORD
    z = (v ^ v >> 27) * 0x94D049BB133111EB % WORD
    return z ^ z >> 31 if i else x


def fast(family, t, keys):
    k = t.bit_length() - 1
    slots = [EMPTY] * t
    for r in range(2 * t):
        for x in keys:
            high, low = divmod(family(x, (r + 1) // 2), 2**32)
            w = low if r % 2 else high
            if r == 0:
                slot, value = low * t >> 32, (low ^ high) >> 1
            else:
                slot = w % t if r < t else r - t
                value = 2**31 + ((min(r, t) - 1) << (30 - k)) + (w >> (k + 2))
            slots[slot] = min(slots[slot], value)
        if EMPTY not in slots:
            break
    return slots


def all_outputs():
    encrypt = cipher(word)
    yield "aes64", [encrypt(x, 0)[0] for x in KEYS]
    families = {"aes": aes, "ready-made": ready_made, "mixed-tabulation-16": mixed16}
    for name, family in families.items():
        small = (100, 2), (128, 200)
        for t, n in small if family is mixed16 else (*small, (128, 20), (3, 10000)):
            yield f"fast_{name}_size{t}_keys{n}", fast(family, t, KEYS[:n])
        if family is not ready_made:
            bitmaps = pcsa(6, [family(x, 0) for x in KEYS])
            yield f"hll_{name}_size64_keys10000", [bitmap.bit_length() for bitmap in bitmaps]
    hashes = [aes(x, 0) for x in KEYS]
    yield "oph_aes_size100_keys10000", oph(100, hashes)
    yield "bottomk_aes_size100_keys10000", smallest(100, hashes)


class FamilySpecification(unittest.TestCase):
    def test_the_known_answers(self):
        answers = known_answers()
        for name, outputs in all_outputs():
            self.assertEqual(answer_of(outputs), answers[name], name)


if __name__ == "__main__":
    unittest.main()
