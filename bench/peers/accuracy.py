"""The error of the Jaccard estimate on structured sets of small integers, over many seeds."""

import itertools
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import datasketch
import datasketches
import numpy as np
from FastSketchLSH import FastSimilaritySketch
from numpy.typing import ArrayLike, NDArray
from rensa import RMinHash

import tabsketch

from .common import SEED, SIZE, Row
from .speed import theta_sketch

TRIALS = 1_000

Integers: TypeAlias = NDArray[np.uint32]
# A set as its integers, or as their decimal digits.
Set: TypeAlias = Integers | list[bytes]


def _pair(shared: Iterable[int], unshared: int) -> tuple[Integers, Integers]:
    """Two sets with this intersection, and so many random 32-bit keys in their difference."""
    both = np.fromiter(shared, np.uint32)
    rest = np.random.default_rng(SEED).choice(1 << 31, unshared, replace=False) + (1 << 31)
    a, b = np.split(rest.astype(np.uint32), 2)
    return np.concatenate([both, a]), np.concatenate([both, b])


def _agreement(a: ArrayLike, b: ArrayLike) -> float:
    return float(np.mean(np.equal(a, b)))


def _tabsketch(sets: Sequence[Set], seed: int) -> float:
    a, b = tabsketch.FastSketcher(SIZE, seed).sketch_batch(sets)
    return tabsketch.jaccard(a, b).value


def _rensa(sets: Sequence[Set], seed: int) -> float:
    if isinstance(sets[0], list):
        return _agreement(*RMinHash.digest_matrix_from_token_sets(sets, SIZE, seed).to_rows())
    hashes = [np.asarray(keys, np.uint64) for keys in sets]
    return _agreement(*RMinHash.digest_matrix_from_token_hash_sets(hashes, SIZE, seed).to_rows())


def _fastsketchlsh(sets: Sequence[Set], seed: int) -> float:
    return _agreement(*FastSimilaritySketch(SIZE, seed).batch(list(sets), False, 1))


def _datasketch(sets: Sequence[Set], seed: int) -> float:
    options = {} if isinstance(sets[0], list) else {"hashfunc": int}
    a, b = datasketch.MinHash.bulk(sets, num_perm=SIZE, seed=seed, **options)
    return float(a.jaccard(b))


def _datasketches(sets: Sequence[Set], seed: int) -> float:
    a, b = (
        theta_sketch(map(bytes.decode, s) if isinstance(s, list) else s.tolist(), seed=seed)
        for s in sets
    )
    a.trim()
    b.trim()
    return float(datasketches.theta_jaccard_similarity.jaccard(a, b, seed)[1])


def _errors(sets: Sequence[Set], truth: float) -> Row:
    row: Row = {"jaccard": truth, "bias": {}, "rmse": {}}
    for estimate in (_tabsketch, _rensa, _fastsketchlsh, _datasketch, _datasketches):
        errors = np.array([estimate(sets, seed) for seed in range(1, TRIALS + 1)]) - truth
        library = estimate.__name__.lstrip("_")
        row["bias"][library] = round(errors.mean(), 5)
        row["rmse"][library] = round(np.sqrt(np.mean(errors**2)), 5)
    return row


def accuracy() -> list[Row]:
    cube = (int.from_bytes(key, "little") for key in itertools.product((0, 1), repeat=4))
    pairs = {
        "0…4095, and 4,096 random keys": _pair(range(4096), 4096),
        "the 16 keys whose bytes are 0 or 1, and 16 random keys": _pair(cube, 16),
        "{1, 2} and {2, 3}": (np.array([1, 2], np.uint32), np.array([2, 3], np.uint32)),
    }
    rows = []
    for name, pair in pairs.items():
        truth = len(np.intersect1d(*pair)) / len(np.union1d(*pair))
        digits = [[b"%d" % key for key in keys] for keys in pair]
        rows.append({"sets": name, "input": "integers"} | _errors(pair, truth))
        rows.append({"sets": name, "input": "strings"} | _errors(digits, truth))
    return rows
