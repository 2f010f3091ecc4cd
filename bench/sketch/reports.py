"""Sketching, in nanoseconds per key, and the memory of the stream sketches."""

import math

from ..harness.native import Harness, Versus, versus
from ..harness.options import Options
from ..harness.table import number, ratio, table
from .groups import groups

SET_SIZES = (20, 200, 2000, 100000)
FAMILIES = {"mixed16": "mixed16", "aes": "aes", "ready-made": "ready_made"}

ALIGNED = [
    *(
        Versus(f"fast{bits}/{keys}", [f"F{bits}/{keys}", f"F_branch_free{bits}/{keys}"])
        for bits in (32, 64)
        for keys in SET_SIZES
    ),
    Versus("fast64_small/2000", ["fast64/2000"]),
    Versus("batch/2_threads", ["batch/1_thread"]),
]

MINHASH = [
    Versus(f"minhash{bits}/{keys}", [f"M{bits}/{keys}"])
    for bits in (32, 64)
    for keys in SET_SIZES[:-1]
]

COUNTING = [
    Versus(f"{name}{suffix}/4000000", ["H/4000000"])
    for name in ("hyperloglog", "ultraloglog", "bottom_k")
    for suffix in ("", "_aes")
]

SET_BASELINES = {
    "oph": "murmur_oph",
    "hyperloglog": "H",
    "pcsa": "murmur_pcsa",
    "bottom_k": "murmur_bottom_k",
    "rarity": "murmur_bottom_k",
}
OTHERS = [
    *(
        Versus(f"{ours}/{keys}", [f"{baseline}/{keys}"])
        for ours, baseline in SET_BASELINES.items()
        for keys in (2000, 200000)
    ),
    Versus("bloom_filter/2000", ["murmur_bloom_filter/2000"]),
    Versus("window/300000", ["exact_window"]),
    Versus("entropy/300000", ["exact_degrees"]),
    Versus("oph_optimal/20", ["fast64/20"]),
    Versus("jaccard/1_bit", ["jaccard/32_bit"]),
]


def families(options: Options) -> str:
    """The fast sketch on each family, against the faster of the two baselines F."""
    sketches = {"mixed": "fast64"} | {name: f"fast_{case}" for name, case in FAMILIES.items()}
    baselines = ("F64", "F_branch_free64")
    results = Harness.of(options).run(
        f"{case}/{keys}" for case in (*sketches.values(), *baselines) for keys in SET_SIZES
    )

    def cell(case: str, keys: int) -> str:
        ours = results.time(f"{case}/{keys}").best
        theirs = min(results.time(f"{baseline}/{keys}").best for baseline in baselines)
        return f"{number(ours)} ns, {ratio(theirs / ours)}"

    rows = ([name, *(cell(case, keys) for keys in SET_SIZES)] for name, case in sketches.items())
    figures = table(["family", *(f"{keys:,} keys" for keys in SET_SIZES)], rows)
    return results.captioned(figures)


def repeats(options: Options) -> str:
    harness = Harness.of(options, repetitions=15)
    cases = list(filter(options.wants, harness.cases("repeats")))
    results = harness.run(cases)
    rows = ([f"{int(case.split('/')[1]):,}", number(results.time(case).best)] for case in cases)
    return results.captioned(table(["distinct keys", "ns per key"], rows))


def aligned(options: Options) -> str:
    return versus(options, Harness.of(options), ALIGNED)


def minhash(options: Options) -> str:
    return versus(options, Harness.of(options), MINHASH)


def counting(options: Options) -> str:
    return versus(options, Harness.of(options, repetitions=25), COUNTING)


def avx2(options: Options) -> str:
    """Both sides as on a CPU that has nothing beyond AVX2."""
    if not Harness.of(options).sample().machine["target"].startswith("avx"):
        return "Not run: this CPU has no AVX2."
    harness = Harness.of(options, repetitions=50, target="avx2")
    return versus(options, harness, ALIGNED + MINHASH + COUNTING)


def others(options: Options) -> str:
    return versus(options, Harness.of(options, repetitions=25), OTHERS)


def _plain_times(options: Options, groups: list[str], unit: str) -> str:
    harness = Harness.of(options, repetitions=15)
    cases = [case for group in groups for case in harness.cases(group) if options.wants(case)]
    results = harness.run(cases)
    rows = ([case, number(results.time(case).best)] for case in cases)
    return results.captioned(table(["case", unit], rows))


def weighted(options: Options) -> str:
    return _plain_times(options, ["weighted", "weighted_1e-30", "weighted_1e30"], "ns per key")


def neighbors(options: Options) -> str:
    return _plain_times(options, ["neighbor_query"], "ns per query")


def counters(options: Options) -> str:
    return _plain_times(options, ["estimate", "merge_into"], "ns per call")


def stream_memory(options: Options) -> str:
    """The peak in KiB, and in brackets the stored size."""
    k, entry_bytes = 1024, 16
    kinds = ("window", "window_with_repeats", "rarity", "entropy")
    lengths = [n for n in (10**4, 10**5, 10**6, 10**7) if options.wants(str(n))]
    harness = Harness.of(options, repetitions=1)
    results = harness.run(f"memory/{kind}/{n}" for kind in kinds for n in lengths)

    def cells(n: int) -> list[object]:
        def sizes(kind: str) -> str:
            case = f"memory/{kind}/{n}"
            peak, stored = (results.count(case, f"{x}_bytes") for x in ("peak", "stored"))
            return f"{peak // 1024:.0f} ({stored // 1024:.0f})"

        expected = round(k * (1 + math.log(n / k)) * entry_bytes / 1024)
        return [n, 8 * n // 1024, expected, *map(sizes, kinds)]

    header = ["N", "the keys", "k (1 + ln(N / k)) entries", *(x.replace("_", " ") for x in kinds)]
    return table(header, map(cells, lengths))


REPORTS = [
    families,
    repeats,
    aligned,
    minhash,
    counting,
    avx2,
    others,
    counters,
    groups,
    weighted,
    neighbors,
    stream_memory,
]
