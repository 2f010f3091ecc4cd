"""Sketching speed. A library is timed through each of its calls, and its fastest counts."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import datasketch
import datasketches
import numpy as np
import pyarrow as pa
from FastSketchLSH import FastSimilaritySketch
from rensa import RMinHash

import tabsketch

from ..harness.options import Options
from ..harness.timing import best_seconds
from .common import LIBRARIES, SEED, SIZE, Row

COUNTS = (20, 200, 2_000, 100_000)
# Round sizes, and those between them at which the kernels change their way.
SMALL_COUNTS = (1, 2, 3, 5, 7, 10, 20, 40, 60, 80, 100, 140, 200, 300, 500, 700, 850, 1_000)
# A slow spell of the machine can outlast a row's rounds, so each row is visited several times.
PASSES = 4
ROUNDS = 7
KEYS_PER_RUN = 400_000
# The libraries that run Python code for each key get only the first sets, of about so many keys.
KEYS_PER_SLOW_RUN = 4_000
# Timed beside the default, each as if it were another library.
FAMILIES = {
    "mixed16": tabsketch.HashFamily.MIXED_TABULATION_16,
    "aes": tabsketch.HashFamily.AES,
    "aes-cmac": tabsketch.HashFamily.AES_CMAC,
    "ready-made": tabsketch.HashFamily.READY_MADE,
}


class Call(NamedTuple):
    library: str
    name: str
    run: Callable[[], object]
    sets: int


def theta_sketch(items: Iterable[int | str], size: int = SIZE, seed: int = SEED) -> Any:
    """DataSketches' sketch for similarity, which takes one item at a time."""
    sketch = datasketches.update_theta_sketch(max(5, size.bit_length() - 1), seed=seed)
    update = sketch.update
    for item in items:
        update(item)
    return sketch


def _set_count(keys_per_set: int, size: int) -> int:
    return max(4, KEYS_PER_RUN // max(keys_per_set, size))


def _family_calls(
    count: int, size: int, run: Callable[[tabsketch.FastSketcher], object]
) -> list[Call]:
    if size != SIZE:
        return []
    sketchers = {name: tabsketch.FastSketcher(size, SEED, hash=h) for name, h in FAMILIES.items()}
    return [
        Call(
            name,
            "sketch_batch",
            partial(run, sketcher),
            _set_count(count, size),
        )
        for name, sketcher in sketchers.items()
    ]


def _per_key_calls(sets: Sequence[Any], hashed: Sequence[Any], **options: Any) -> list[Call]:
    size = options["num_perm"]
    return [
        Call("datasketch", "bulk", lambda: datasketch.MinHash.bulk(hashed, **options), len(sets)),
        Call("datasketches", "theta", lambda: [theta_sketch(s, size) for s in sets], len(sets)),
    ]


def _integer_calls(count: int, size: int, threads: int, bits: int) -> list[Call]:
    sets = _set_count(count, size)
    wide = np.random.default_rng(SEED).integers(0, 1 << bits, sets * count, dtype=np.uint64)
    keys = wide.astype(f"uint{bits}", copy=False)
    offsets = np.arange(sets + 1, dtype=np.uint64) * count
    rows = list(wide.reshape(sets, count))
    ours, fast = tabsketch.FastSketcher(size, SEED), FastSimilaritySketch(size, SEED)
    flat, nested = (
        RMinHash.digest_matrix_from_flat_token_hashes,
        RMinHash.digest_matrix_from_token_hash_sets,
    )
    runs: dict[tuple[str, str], Callable[[], object]] = {
        ("tabsketch", "sketch_batch"): lambda: ours.sketch_batch(keys, offsets, threads),
        ("rensa", "flat_token_hashes"): lambda: flat(wide, offsets, size, SEED),
        ("rensa", "token_hash_sets"): lambda: nested(rows, size, SEED),
        ("fastsketchlsh", "batch_csr prehashed"): lambda: fast.batch_csr(
            wide, offsets, True, threads
        ),
        ("fastsketchlsh", "batch prehashed"): lambda: fast.batch(rows, True, threads),
    }
    if bits == 32:
        runs["fastsketchlsh", "batch_csr"] = lambda: fast.batch_csr(keys, offsets, False, threads)
    few = rows[: KEYS_PER_SLOW_RUN // max(count, size) + 1]
    calls = [Call(*name, run, sets) for name, run in runs.items()]
    if bits == 64:
        calls += _family_calls(count, size, lambda s: s.sketch_batch(keys, offsets, threads))
    return calls + _per_key_calls(
        [row.astype(np.int64).tolist() for row in few],
        [row.tolist() for row in few],
        num_perm=size,
        hashfunc=int,
        scheme=f"affine{bits}",
    )


def _string_sets(count: int, size: int) -> list[list[str]]:
    """Tokens of 6 to 16 characters."""
    random = np.random.default_rng(SEED)
    shape = (_set_count(count, size), count)
    numbers = random.integers(1 << 60, 1 << 63, shape) >> 4 * random.integers(0, 11, shape)
    return [[f"{number:x}" for number in row] for row in numbers.tolist()]


def _string_calls(count: int, size: int, threads: int) -> list[Call]:
    sets = _string_sets(count, size)
    ours, fast = tabsketch.FastSketcher(size, SEED), FastSimilaritySketch(size, SEED)
    runs: dict[tuple[str, str], Callable[[], object]] = {
        ("tabsketch", "sketch_batch"): lambda: ours.sketch_batch(sets, threads=threads),
        ("rensa", "digest_matrix"): lambda: RMinHash.digest_matrix_from_token_sets(
            sets, size, SEED
        ),
        ("rensa", "from_token_sets"): lambda: RMinHash.from_token_sets(sets, size, SEED),
        ("fastsketchlsh", "batch"): lambda: fast.batch(sets, False, threads),
    }
    few = sets[: KEYS_PER_SLOW_RUN // max(count, size) + 1]
    encoded = [[token.encode() for token in tokens] for tokens in few]
    return [
        *(Call(*name, run, len(sets)) for name, run in runs.items()),
        *_family_calls(count, size, lambda s: s.sketch_batch(sets, threads=threads)),
        *_single_calls(sets, size),
        *_per_key_calls(few, encoded, num_perm=size),
    ]


def _arrow_calls(count: int, size: int, threads: int) -> list[Call]:
    """The peers read no Arrow, so they get the same strings in lists."""
    column = pa.array(_string_sets(count, size))
    ours = partial(tabsketch.FastSketcher(size, SEED).sketch_batch, column, threads=threads)
    peers = (c for c in _string_calls(count, size, threads) if c.library in LIBRARIES[1:])
    families = _family_calls(count, size, lambda s: s.sketch_batch(column, threads=threads))
    return [Call("tabsketch", "sketch_batch", ours, len(column)), *families, *peers]


def _single_calls(sets: list[list[str]], size: int) -> list[Call]:
    ours, fast = tabsketch.FastSketcher(size, SEED), FastSimilaritySketch(size, SEED)

    def rensa(tokens: list[str]) -> Any:
        sketch = RMinHash(size, SEED)
        sketch.update(tokens)
        return sketch

    return [
        Call("tabsketch", "sketch", lambda: list(map(ours.sketch, sets)), len(sets)),
        Call("rensa", "update", lambda: list(map(rensa, sets)), len(sets)),
        Call("fastsketchlsh", "__call__", lambda: list(map(fast, sets)), len(sets)),
    ]


INPUTS: dict[str, Callable[[int, int, int], list[Call]]] = {
    "uint64": lambda count, size, threads: _integer_calls(count, size, threads, 64),
    "uint32": lambda count, size, threads: _integer_calls(count, size, threads, 32),
    "str": _string_calls,
    "str, ours in Arrow": _arrow_calls,
    "str, a call per set": lambda count, size, _: _single_calls(_string_sets(count, size), size),
}


def _measure(options: Options, cases: Sequence[tuple[str, int, int]]) -> list[Row]:
    """A row for each (input, keys per set, slots). A filter sees it as uint64/200/128."""
    rows: list[Row] = [
        {"input": kind, "keys": count, "size": size, "ns_per_key": {}, "call": {}}
        for kind, count, size in cases
        if options.wants(f"{kind}/{count}/{size}")
    ]
    for row in rows * (1 if options.quick else PASSES):
        calls = INPUTS[row["input"]](row["keys"], row["size"], options.threads)
        for call, seconds in best_seconds({call: call.run for call in calls}, ROUNDS).items():
            time = round(seconds / (call.sets * row["keys"]) * 1e9, 2)
            if time < row["ns_per_key"].get(call.library, float("inf")):
                row["ns_per_key"][call.library] = time
                row["call"][call.library] = call.name
    return rows


def integers(options: Options) -> list[Row]:
    return _measure(options, [(kind, n, SIZE) for kind in ("uint64", "uint32") for n in COUNTS])


def strings(options: Options) -> list[Row]:
    singly = [("str, a call per set", n, SIZE) for n in COUNTS[:-1]]
    batches = [(kind, n, SIZE) for kind in ("str", "str, ours in Arrow") for n in COUNTS]
    return _measure(options, [*batches, *singly])


def set_sizes(options: Options) -> list[Row]:
    counts = (*SMALL_COUNTS, 2_000, 10_000, 100_000)
    return _measure(options, [("uint64", n, SIZE) for n in counts])


def sketch_sizes(options: Options) -> list[Row]:
    return _measure(options, [("uint64", 2_000, 1 << k) for k in range(5, 13)])
