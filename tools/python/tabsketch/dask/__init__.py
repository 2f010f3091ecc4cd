"""Sketching and deduplication on Dask, for corpora that outgrow a machine.

Every function is lazy, and its result runs on any of Dask's schedulers. Tasks are pure, so the
work of a lost worker is redone and the result is that of one machine.

A document's id is its position in the collection. Install with `pip install "tabsketch[dask]"`.
"""

from importlib.util import find_spec as _find_spec

if _find_spec("dask") is None:
    raise ImportError('tabsketch.dask needs Dask: pip install "tabsketch[dask]"')

from ._dedup import Deduplicated, dedup
from ._search import find_duplicates, similar_pairs
from ._sketch import distinct_count, sketch_partitions, sketch_union

__all__ = [
    "Deduplicated",
    "dedup",
    "distinct_count",
    "find_duplicates",
    "similar_pairs",
    "sketch_partitions",
    "sketch_union",
]
