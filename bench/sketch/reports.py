"""Sketching, in nanoseconds per key, and the memory of the stream sketches."""

import math

from ..harness.native import Harness, Versus, versus
from ..harness.options import Options
from ..harness.table import number, ratio, table

SET_SIZES = (20, 200, 2000, 100000)
FAMILIES = {"mixed16": "mixed16", "aes": "aes", "ready-made": "ready_made"}

# The limit counts the fast sketch's lookups in round 0, which is all of a large set's work. MinHash
# reads a cache line for each character and 64 slots.
ALIGNED = [
    *(
        Versus(f"fast{bits}/{keys}", f"{baseline}{bits}/{keys}", lookups if keys >= 2000 else 0)
        for bits, lookups in ((32, 8), (64, 12))
        for keys in SET_SIZES
        for baseline in ("F", "F_branch_free")
    ),
    Versus("fast64/2000", "M64/2000", 12),
    *(
        Versus(f"minhash{bits}/{keys}", f"M{bits}/{keys}", lines=bits // 4 if keys > 20 else 0)
        for bits in (32, 64)
        for keys in SET_SIZES
    ),
    Versus("fast64_small/2000", "fast64/2000", 8),
    Versus("minhash64_small/2000", "minhash64/2000", lines=8),
    Versus("batch/2_threads", "batch/1_thread"),
]

COUNTING = [
    Versus(f"{name}{suffix}/4000000", "H/4000000", 0 if suffix else 12)
    for name in ("hyperloglog", "bottom_k")
    for suffix in ("", *(f"_{family}" for family in FAMILIES.values()))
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
        Versus(f"{ours}/{keys}", f"{baseline}/{keys}")
        for keys in (2000, 200000)
        for ours, baseline in SET_BASELINES.items()
    ),
    Versus("bloom_filter/2000", "murmur_bloom_filter/2000"),
    Versus("window/300000", "exact_window"),
    Versus("entropy/300000", "exact_degrees"),
    Versus("oph_optimal/20", "fast64/20"),
    Versus("oph_rotation/20", "fast64/20"),
    Versus("jaccard/1_bit", "jaccard/32_bit"),
    Versus("jaccard/4_bit", "jaccard/32_bit"),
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
    return "{figures}\n\n{cpu}; target {target}.".format(figures=figures, **results.machine)


def repeats(options: Options) -> str:
    harness = Harness.of(options, repetitions=15)
    cases = list(filter(options.wants, harness.cases("repeats")))
    results = harness.run(cases)
    rows = ([f"{int(case.split('/')[1]):,}", number(results.time(case).best)] for case in cases)
    return table(["distinct keys", "ns per key"], rows)


def aligned(options: Options) -> str:
    return versus(options, Harness.of(options), ALIGNED)


def counting(options: Options) -> str:
    return versus(options, Harness.of(options, repetitions=25), COUNTING)


def avx2(options: Options) -> str:
    """Both sides as on a CPU that has nothing beyond AVX2."""
    if not Harness.of(options, repetitions=1).run(["limit"]).machine["target"].startswith("avx"):
        return "Not run: this CPU has no AVX2."
    return versus(options, Harness.of(options, repetitions=50, target="avx2"), ALIGNED + COUNTING)


def others(options: Options) -> str:
    return versus(options, Harness.of(options, repetitions=25), OTHERS)


def ultraloglog(options: Options) -> str:
    cases = ("/2000", "/200000", "/4000000", "_aes/4000000")
    rows = [Versus(f"ultraloglog{case}", f"hyperloglog{case}") for case in cases]
    return versus(options, Harness.of(options, repetitions=25), rows)


def _plain_times(options: Options, groups: list[str], unit: str) -> str:
    harness = Harness.of(options, repetitions=15)
    cases = [case for group in groups for case in harness.cases(group) if options.wants(case)]
    results = harness.run(cases)
    return table(["case", unit], ([case, number(results.time(case).best)] for case in cases))


def weighted(options: Options) -> str:
    return _plain_times(options, ["weighted", "weighted_1e-30", "weighted_1e30"], "ns per key")


def neighbors(options: Options) -> str:
    return _plain_times(options, ["neighbor_query"], "ns per query")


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
    counting,
    avx2,
    others,
    ultraloglog,
    weighted,
    neighbors,
    stream_memory,
]
