"""Sketching, in nanoseconds per key, and the memory of the stream sketches."""

import math

from ..harness.native import Harness, Versus, versus
from ..harness.options import Options
from ..harness.table import table

# MinHash reads a cache line for each character and 64 slots. The fast sketch makes a load for
# the key and for each lookup; on a small set it has no such bound per key.
ALIGNED = [
    *(
        Versus(f"fast{bits}/{keys}", f"{baseline}{bits}/{keys}", loads)
        for bits, lookups in ((32, 8), (64, 12))
        for keys, loads in ((20, 0), (200, 0), (2000, lookups + 2), (100000, lookups + 1))
        for baseline in ("F", "F_branch_free")
    ),
    Versus("fast64/2000", "M64/2000", 14),
    *(
        Versus(f"minhash{bits}/{keys}", f"M{bits}/{keys}", lines=bits // 4)
        for bits in (32, 64)
        for keys in (20, 200, 2000, 100000)
    ),
    Versus("fast64_small/2000", "fast64/2000", 11),
    Versus("minhash64_small/2000", "minhash64/2000", lines=8),
    Versus("batch/2_threads", "batch/1_thread"),
]

COUNTING = [Versus(f"{name}/4000000", "H/4000000", 13) for name in ("hyperloglog", "bottom_k")]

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


REPORTS = [aligned, counting, avx2, others, stream_memory]
