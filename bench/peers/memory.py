"""Memory per document of a searchable index, as the growth of a new process."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import TypeAlias

import datasketch
import psutil
import rensa
from FastSketchLSH import LSH, FastSimilaritySketch

import tabsketch

from .common import SEED, SIZE, Row

DOCUMENTS = 100_000
CHUNK = 1_000
BANDS = 16

# Inserts sets under ids from the given one on.
Insert: TypeAlias = Callable[[int, list[list[bytes]]], object]


def _tabsketch() -> Insert:
    sketcher = tabsketch.FastSketcher(SIZE, SEED)
    index = tabsketch.LshIndex(tabsketch.LshPlan(sketcher, bands=BANDS, rows=SIZE // BANDS))
    return lambda first, sets: index.insert(
        range(first, first + len(sets)), sketcher.sketch_batch(sets)
    )


def _rensa() -> Insert:
    index = rensa.RMinHashLSH(0.8, SIZE, BANDS)
    sketch = rensa.RMinHash.digest_matrix_from_token_byte_sets
    return lambda first, sets: index.insert_matrix(sketch(sets, SIZE, SEED), first)


def _fastsketchlsh() -> Insert:
    sketcher, index = FastSimilaritySketch(SIZE, SEED), LSH(SIZE, BANDS, num_threads=1)
    return lambda _, sets: index.insert(sketcher.batch(sets, num_threads=1))


def _datasketch() -> Insert:
    index = datasketch.MinHashLSH(num_perm=SIZE, params=(BANDS, SIZE // BANDS))

    def insert(first: int, sets: list[list[bytes]]) -> None:
        for number, sketch in enumerate(datasketch.MinHash.bulk(sets, num_perm=SIZE), first):
            index.insert(number, sketch)

    return insert


def _bytes_per_document(make: Callable[[], Insert]) -> float:
    insert = make()
    before = psutil.Process().memory_info().rss
    for first in range(0, DOCUMENTS, CHUNK):
        ids = range(first, first + CHUNK)
        insert(first, [[b"%d-%d" % (number, word) for word in range(10)] for number in ids])
    return float(psutil.Process().memory_info().rss - before) / DOCUMENTS


def memory() -> list[Row]:
    rows = []
    for make in (_tabsketch, _rensa, _fastsketchlsh, _datasketch):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            used = process.submit(_bytes_per_document, make).result()
        rows.append({"library": make.__name__.lstrip("_"), "bytes_per_document": round(used)})
    return rows
