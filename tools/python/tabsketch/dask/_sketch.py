"""Sketches of the partitions of a bag or of a frame's column."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import Any, Protocol

from dask.delayed import Delayed, delayed

import tabsketch as ts

from ._graph import Graph, Stage


class _Sketcher(Protocol):
    def sketch(self, keys: Any, /) -> Any: ...

    def sketch_batch(self, keys: Any, /) -> Any: ...


class _Partitioned(Protocol):
    """A bag, a frame's column, or an array of one dimension."""

    def to_delayed(self) -> Any: ...


def sketch_partitions(
    documents: _Partitioned, sketcher: _Sketcher, shingler: ts.Shingler | None = None
) -> list[Delayed]:
    """A batch for each partition of sets, or with a shingler or a TextSketcher, of texts."""
    graph = Graph()
    parts, stage = _partitions(documents)
    return graph.delayed(graph.map(partial(_sketch_partition, sketcher, shingler), stage), parts)


def sketch_union(items: _Partitioned, sketcher: _Sketcher, split_every: int = 8) -> Delayed:
    """The sketch of all items, merged in a tree, `split_every` sketches at a time."""
    if split_every < 2:
        raise ts.InvalidArgument(f"split_every is {split_every}, but must be at least 2")
    graph = Graph()
    parts, stage = _partitions(items)
    union = graph.reduce(_merge, graph.map(partial(_sketch, sketcher), stage), split_every)
    return graph.delayed([union], parts)[0]


def distinct_count(items: _Partitioned, sketcher: _Sketcher | None = None) -> Delayed:
    """The Estimate of the number of distinct items; by default with HyperLogLog."""
    result: Delayed = delayed(_count)(sketch_union(items, sketcher or ts.HyperLogLogSketcher()))
    return result


def _partitions(collection: _Partitioned) -> tuple[list[Delayed], Stage]:
    if getattr(collection, "ndim", 1) == 2 and hasattr(collection, "columns"):
        raise TypeError('pass one column of the table, such as frame["name"], not DataFrame')
    parts = list(collection.to_delayed())
    # They all share one graph.
    return parts[:1], [part.key for part in parts]


def _sketch_partition(
    sketcher: _Sketcher, shingler: ts.Shingler | None, documents: Iterable[Any]
) -> Any:
    if shingler is None:
        return sketcher.sketch_batch(documents)
    if getattr(documents, "ndim", 1) == 2:
        raise TypeError("with a shingler, a partition must hold texts, not a table")
    return sketcher.sketch_batch(map(shingler.keys, documents))


def _sketch(sketcher: _Sketcher, items: ts.Keys) -> Any:
    return sketcher.sketch(items)


def _merge(sketches: Sequence[Any]) -> Any:
    return reduce(ts.merge, sketches)


def _count(sketch: ts.HyperLogLogSketch) -> ts.Estimate:
    return ts.distinct_count(sketch)
