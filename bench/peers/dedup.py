"""Finding the documents that have a near-duplicate, in real text."""

import re
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeAlias

import datasketch
import numpy as np
import rensa
from FastSketchLSH import LSH, FastSimilaritySketch
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

import tabsketch

from ..dedup.corpora import real_documents
from ..harness.timing import best_seconds
from .common import SEED, SIZE, Row

THRESHOLD = 0.8
WIDTH = 5
CHARACTERS_PER_DOCUMENT = 10_000

Sets: TypeAlias = list[list[str]]
Flags: TypeAlias = NDArray[np.bool_]


def _corpus() -> list[str]:
    texts = (text[:CHARACTERS_PER_DOCUMENT] for text in real_documents("devicetree"))
    return [text for text in texts if len(text.split()) >= 4 * WIDTH]


def _shingles(text: str) -> list[str]:
    words = re.findall(r"[^\W_]+", text.lower())
    return [" ".join(words[i : i + WIDTH]) for i in range(len(words) - WIDTH + 1)]


def _best_similarities(sets: Sets) -> NDArray[np.float64]:
    """Each document's exact Jaccard similarity to the one most like it."""
    columns: dict[str, int] = {}
    rows = [[columns.setdefault(token, len(columns)) for token in set(tokens)] for tokens in sets]
    sizes = np.array([len(row) for row in rows])
    ones = np.ones(sizes.sum(), np.float32)
    matrix = csr_matrix((ones, np.concatenate(rows), [0, *np.cumsum(sizes)]))
    shared = (matrix @ matrix.T).toarray()
    np.fill_diagonal(shared, 0)
    best: NDArray[np.float64] = (shared / (sizes + sizes[:, None] - shared)).max(axis=1)
    return best


def _flags(pairs: Iterable[tabsketch.SimilarPair], documents: int) -> Flags:
    flags = np.zeros(documents, bool)
    for a, b, _ in pairs:
        flags[a] = flags[b] = True
    return flags


def _by_sketches(sets: Sets, threads: int) -> Flags:
    batch = tabsketch.FastSketcher(SIZE, SEED).sketch_batch(sets, threads=threads)
    return _flags(tabsketch.find_duplicates(batch, THRESHOLD), len(sets))


def _dedup(texts: list[str], threads: int) -> Flags:
    return _flags(tabsketch.dedup(texts, THRESHOLD, seed=SEED, threads=threads), len(texts))


def _rensa(sets: Sets, sketch: Callable[..., Any], bands: int) -> Any:
    index = rensa.RMinHashLSH(THRESHOLD, SIZE, bands)
    return index.query_duplicate_flags_matrix_one_shot(sketch(sets, SIZE, SEED))


def _fastsketchlsh(sets: Sets, bands: int, threads: int) -> Any:
    sketches = FastSimilaritySketch(SIZE, SEED).batch(sets, num_threads=threads)
    return LSH(SIZE, bands, num_threads=threads).insert_and_query_duplicates(sketches)


def _datasketch(sets: Sets) -> list[bool]:
    sketches = datasketch.MinHash.bulk((map(str.encode, s) for s in sets), num_perm=SIZE)
    index = datasketch.MinHashLSH(THRESHOLD, SIZE)
    for number, sketch in enumerate(sketches):
        index.insert(number, sketch)
    return [len(index.query(sketch)) > 1 for sketch in sketches]


def deduplication(threads: int) -> list[Row]:
    texts = _corpus()
    start = time.perf_counter()
    sets = [_shingles(text) for text in texts]
    shingling = time.perf_counter() - start
    truth = _best_similarities(sets) >= THRESHOLD

    from_text = "tabsketch, `dedup`"
    whole, rho = (
        rensa.RMinHash.digest_matrix_from_token_sets,
        rensa.RMinHash.digest_matrix_from_token_sets_rho,
    )
    calls: dict[str, Callable[[], Any]] = {
        from_text: partial(_dedup, texts, threads),
        "tabsketch, `find_duplicates`": partial(_by_sketches, sets, threads),
        **{f"rensa, {n} bands": partial(_rensa, sets, whole, n) for n in (8, 16)},
        **{f"fastsketchlsh, {n} bands": partial(_fastsketchlsh, sets, n, threads) for n in (8, 16)},
        "datasketch": partial(_datasketch, sets),
        **{f"rensa rho (samples), {n} bands": partial(_rensa, sets, rho, n) for n in (8, 16)},
    }
    rows = []
    for name, seconds in best_seconds(calls, rounds=5).items():
        flags = np.asarray(calls[name](), bool)
        found = (flags & truth).sum()
        rows.append(
            {
                "library": name,
                "from_shingles_ms": None if name == from_text else seconds * 1e3,
                "from_text_ms": (seconds if name == from_text else seconds + shingling) * 1e3,
                "precision": found / flags.sum(),
                "recall": found / truth.sum(),
                "documents": len(sets),
                "shingles": sum(map(len, sets)),
                "with_duplicate": int(truth.sum()),
            }
        )
    return rows
