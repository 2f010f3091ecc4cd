"""The weighted sketch beside datasketch's WeightedMinHash."""

from collections.abc import Callable

import datasketch
import numpy as np
from scipy import sparse

import tabsketch

from ..harness.options import Options
from ..harness.table import number, ratio, table
from ..harness.timing import best_seconds
from .common import SEED

SLOTS, ELEMENTS, ROWS = 256, 1000, 8


def weighted(_: Options) -> str:
    """Rows without zeros, since datasketch's tables grow with the width of the matrix."""
    weights = np.random.default_rng(SEED).uniform(0.5, 10, (ROWS, ELEMENTS))
    matrix, keys = sparse.csr_matrix(weights), np.arange(ELEMENTS)
    ours = tabsketch.WeightedSketcher(SLOTS, SEED)
    theirs = datasketch.WeightedMinHashGenerator(ELEMENTS, SLOTS, SEED)
    calls: dict[tuple[str, str], Callable[[], object]] = {
        ("a row at a time", "ours"): lambda: [ours.sketch(keys, row) for row in weights],
        ("a row at a time", "theirs"): lambda: [theirs.minhash(row) for row in weights],
        ("a sparse matrix", "ours"): lambda: ours.sketch_batch(matrix),
        ("a sparse matrix", "theirs"): lambda: theirs.minhash_many(matrix),
    }
    seconds = best_seconds(calls, 9)

    def cells(call: str) -> list[str]:
        mine, other = (1e6 * seconds[call, side] / ROWS for side in ("ours", "theirs"))
        return [call, number(mine), number(other), ratio(other / mine)]

    rows = map(cells, dict.fromkeys(call for call, _side in calls))
    return table(["call", "tabsketch, µs per row", "datasketch", "ratio"], rows)
