"""docs/specification-sketches.md in plain Python, against the committed known answers."""

import importlib.util
import unittest
from functools import cache
from itertools import chain, count, islice, pairwise

from test_specification import KEYS, SEED, WORD, answer_of, char, known_answers, minhash, word

EMPTY = 0xFFFFFFFF


@cache
def under_seed(seed):
    """A copy of the first page's functions. Some sketches derive seeds of their own."""
    spec = importlib.util.find_spec("test_specification")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.SEED = seed
    return module


def mixed(x, seed=SEED):
    return under_seed(seed).tabulation("mixed", 64, 8, 4, x)


def multiply_shift(scheme, w, bits):
    a = word(scheme, 0, w, 0) % 2**w | 1
    b = word(6, 0, w, 1) % 2 ** (w - bits) if scheme == 6 else 0
    return [(a * x + b) % 2**w >> (w - bits) for x in KEYS]


def carter_wegman(w, m):
    p = 2**61 - 1 if w == 32 else 2**89 - 1
    draws = ((word(7, 0, w, 2 * i) + WORD * word(7, 0, w, 2 * i + 1)) % (p + 1) for i in count())
    a = next(draw for draw in draws if draw not in (0, p))
    b = next(draw for draw in draws if draw != p)
    return [(a * (x % 2**w) + b) % p % m for x in KEYS]


def polynomial(w, k, keys):
    p = 2**61 - 1 if w == 32 else 2**64 - 2**32 + 1

    @cache
    def coefficients(t):
        draws = (word(8, t, w, i) >> (3 if w == 32 else 0) for i in count())
        return list(islice((draw for draw in draws if draw < p), k))

    def h(x):
        return sum(c * pow(x, j, p) for j, c in enumerate(coefficients(x // p))) % p % 2**w

    return [h(x % 2**w) for x in keys]


def oph(k, hashes):
    bins = [EMPTY] * k
    for h in hashes:
        j = h % 2**32 * k >> 32
        bins[j] = min(bins[j], h >> 32, 0xFFFFFFFE)
    return bins


def densified(scheme, bins):
    k = len(bins)

    def probe(j, n):
        if scheme == "optimal":
            return (word(11, j, 0, n - 1) >> 32) * k >> 32
        return (j + n if word(11, 0, 1, j // 64) >> j % 64 & 1 else j - n) % k

    def borrowed(j):
        n = next(n for n in count(1) if bins[probe(j, n)] != EMPTY)
        return (bins[probe(j, n)] + n * 0x9E3779B9) % 2**32

    return [borrowed(j) if value == EMPTY else value for j, value in enumerate(bins)]


def pcsa(p, hashes):
    bitmaps = [0] * 2**p
    for h in hashes:
        bitmaps[h % 2**p] |= 1 << (64 - p - (h >> p).bit_length())
    return bitmaps


def smallest(k, values):
    return sorted(set(values))[:k]


def window(k, length, max_alpha, hashes):
    for i, h in enumerate(hashes):
        later = hashes[i + 1 :]
        if len(later) >= length or later.count(h) > max_alpha:
            continue
        if len({other for other in later if other < h}) < k:
            yield from (h, len(later))


def entropy(k, counter_size, walk):
    @cache
    def f(x):
        return mixed(x, word(13, 0, 0, 0))

    edges = [edge for u, v in pairwise(walk) for edge in ((u, v), (v, u))]
    last = {(mixed(f(u) ^ v, word(13, 0, 0, 1)), u): i for i, (u, v) in enumerate(edges)}
    for h, source in smallest(k, last):
        since = edges[last[h, source] :]
        yield from (h, source, *smallest(counter_size, (f(v) for u, v in since if u == source)))


def b_bit(b, slots):
    n = 64 // b
    return [
        sum(slot % 2**b << (j * b) for j, slot in enumerate(slots[first : first + n]))
        for first in range(0, len(slots), n)
    ]


def bloom(m, keys):
    cells = [(0, 0, 0)] * m
    for x in keys:
        share = 1, x, mixed(x, word(12, 0, 0, 2))
        for q in range(4):
            s = under_seed(word(12, 0, 0, q // 2)).tabulation("simple", 64, 8, 0, x)
            bits = char(s, q % 2, 32) * 0x9E3779B9 % 2**32
            first = q * m // 4
            j = first + (bits * ((q + 1) * m // 4 - first) >> 32)
            cells[j] = [(a + b) % WORD for a, b in zip(cells[j], share, strict=True)]
    return chain.from_iterable(cells)


def top(bits, keys):
    return [x >> (64 - bits) for x in keys]


def all_outputs():
    for w in 32, 64:
        yield f"multiply_shift{w}_bits20", multiply_shift(5, w, 20)
        yield f"multiply_add_shift{w}_bits20", multiply_shift(6, w, 20)
        yield f"carter_wegman{w}", carter_wegman(w, 2**w)
        yield f"carter_wegman{w}_range1000", carter_wegman(w, 1000)
        yield f"polynomial{w}_k5", polynomial(w, 5, KEYS)
    yield "polynomial64_k2048_keys16", polynomial(64, 2048, KEYS[:16])

    hashes = [mixed(x) for x in KEYS]
    yield "oph_size100_keys10000", oph(100, hashes)
    for scheme in "optimal", "rotation":
        yield f"oph_{scheme}_size100_keys20", densified(scheme, oph(100, hashes[:20]))
    yield "bottomk_size100_keys10000", smallest(100, hashes)
    yield "bottomk_polynomial_size10_keys1500", smallest(10, polynomial(64, 32, KEYS[:1500]))
    yield "pcsa_size64_keys10000", pcsa(6, hashes)
    yield "hll_size64_keys10000", [bitmap.bit_length() for bitmap in pcsa(6, hashes)]

    repeats = [mixed(x) for x in top(11, KEYS[:5000])]
    counted = ((h, repeats.count(h)) for h in smallest(100, repeats))
    yield "rarity_size100_keys5000_top11", chain.from_iterable(counted)
    repeats = [mixed(x) for x in top(7, KEYS[:1500])]
    yield "window_size8_window500_alpha2_keys1500_top7", window(8, 500, 2, repeats)
    yield "entropy_size20_counter16_keys600_top6", entropy(20, 16, top(6, KEYS[:600]))
    yield "b_bit_minhash_size30_bits3_keys20", b_bit(3, minhash(30, KEYS[:20]))
    yield "bloom_size50_keys600", bloom(50, KEYS[:600])


class SketchSpecification(unittest.TestCase):
    def test_the_known_answers(self):
        answers = known_answers()
        for name, outputs in all_outputs():
            self.assertEqual(answer_of(list(outputs)), answers[name], name)


if __name__ == "__main__":
    unittest.main()
