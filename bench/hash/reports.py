"""Batch hashing, in nanoseconds per key."""

import math

from ..harness.native import Harness
from ..harness.options import Options
from ..harness.table import number, ratio, table

INTEGER_HASHES = (
    *("simple", "twisted", "mixed", "double", "permutation", "tornado", "highly_independent"),
    *("aes", "multiply_shift", "multiply_add_shift", "carter_wegman", "polynomial"),
)
BASELINES = {
    32: ("xxh3_32", "xxh3_32_vectorised", "murmur3_32", "murmur3_32_vectorised"),
    64: ("xxh3_64", "xxh3_64_vectorised", "splitmix64", "splitmix64_vectorised"),
}


def integers(options: Options) -> str:
    """Each hash beside the fastest baseline for keys of that width."""
    harness = Harness.of(options, repetitions=50)
    names = list(filter(options.wants, INTEGER_HASHES))
    cases = [f"hash/{name}{bits}" for name in names for bits in BASELINES]
    results = harness.run([*filter(harness.cases, cases), *BASELINES[32], *BASELINES[64]])
    best = {bits: min(results.time(x).best for x in BASELINES[bits]) for bits in BASELINES}

    def cell(name: str, bits: int) -> str:
        if not harness.cases(f"hash/{name}{bits}"):
            return ""
        ours = results.time(f"hash/{name}{bits}").best
        return f"{number(ours)} ns, {ratio(best[bits] / ours)}"

    rows = [[name, *(cell(name, bits) for bits in BASELINES)] for name in names]
    rows.append(["the fastest baseline", *(f"{number(time)} ns" for time in best.values())])
    return results.captioned(table(["hash", "32-bit keys", "64-bit keys"], rows))


def strings(options: Options) -> str:
    """AesCmac64 on strings with offsets, beside a loop over XXH3."""
    harness = Harness.of(options, repetitions=50)
    lengths = [case.split("/")[1] for case in harness.cases("aes_cmac") if options.wants(case)]
    results = harness.run(f"{name}/{n}" for n in lengths for name in ("aes_cmac", "xxh3_strings"))

    def cells(length: str) -> list[str]:
        ours, theirs = (results.time(f"{n}/{length}").best for n in ("aes_cmac", "xxh3_strings"))
        span = " to ".join(dict.fromkeys(length.split("-")))
        return [span, number(ours), number(theirs), ratio(theirs / ours)]

    figures = table(["bytes", "`AesCmac64`, ns", "XXH3, ns", "ratio"], map(cells, lengths))
    return results.captioned(figures)


def multipoint(options: Options) -> str:
    """Multipoint evaluation beside Horner's rule, as the polynomial grows."""
    harness = Harness.of(options, repetitions=7)
    groups = dict.fromkeys(case.rpartition("/")[0] for case in harness.cases("polynomial"))
    shapes = list(filter(options.wants, groups))
    results = harness.run(shapes)

    def cells(shape: str) -> list[str]:
        _, k, keys = shape.split("/")
        horner, tree, public = (
            results.time(f"{shape}/{way}").best for way in ("horner", "multipoint", "public")
        )
        times = (horner, tree, tree / math.log2(int(k)) ** 2, public)
        return [k, keys, *map(number, times), ratio(horner / public)]

    header = ["k", "keys", "Horner, ns per key", "multipoint", "multipoint / lg² k"]
    header += ["`Polynomial64`", "Horner / `Polynomial64`"]
    return results.captioned(table(header, map(cells, shapes)))


REPORTS = [integers, strings, multipoint]
