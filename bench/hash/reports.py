"""Batch hashing, in nanoseconds per key."""

import math

from ..harness.native import Harness, Versus, versus
from ..harness.options import Options
from ..harness.table import number, ratio, table

# The number is that of the lookups.
TABULATION = [
    Versus("hash/simple32", "xxh3_32", 4),
    Versus("hash/simple32", "xxh3_32_vectorised", 4),
    Versus("hash/twisted32", "xxh3_32", 4),
    Versus("hash/twisted32", "xxh3_32_vectorised", 4),
    Versus("hash/mixed32", "murmur3_32", 8),
    Versus("hash/mixed32", "murmur3_32_vectorised", 8),
    Versus("hash/double32", "xxh3_32_vectorised", 12),
    Versus("hash/simple64", "xxh3_64_vectorised", 8),
    Versus("hash/twisted64", "xxh3_64_vectorised", 8),
    Versus("hash/mixed64", "xxh3_64_vectorised", 12),
    Versus("hash/mixed64", "reference_mixed64", 12),
    Versus("hash/double64", "xxh3_64_vectorised", 16),
    Versus("hash/aes64", "xxh3_64_vectorised"),
]


def tabulation(options: Options) -> str:
    return versus(options, Harness.of(options), TABULATION)


def later(options: Options) -> str:
    rows = [
        Versus(f"hash/{name}{bits}", f"hash/mixed{bits}")
        for name in ("permutation", "tornado", "highly_independent")
        for bits in (32, 64)
    ]
    return versus(options, Harness.of(options, repetitions=25), rows)


def arithmetic(options: Options) -> str:
    families = ("multiply_shift", "multiply_add_shift", "carter_wegman", "polynomial")
    rows = [Versus(f"hash/{name}{bits}", f"xxh3_{bits}") for bits in (32, 64) for name in families]
    return versus(options, Harness.of(options, repetitions=25), rows)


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
    return table([*header, "`Polynomial64`", "Horner / `Polynomial64`"], map(cells, shapes))


REPORTS = [tabulation, later, arithmetic, multipoint]
