"""A partition of the corpus, which several stages of dedup() read."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import compress
from typing import Any, TypeAlias

import numpy as np
from dask.sizeof import sizeof
from numpy.typing import NDArray

import tabsketch as ts
from tabsketch._core import _DedupRule

# Until the end, an id is a partition's number above these bits and a row's within them. So no
# task has to wait for the lengths of the partitions before its own.
ROW_BITS = 32

Ids: TypeAlias = NDArray[np.uint64]


def partition_of(ids: Ids) -> NDArray[np.int64]:
    return (ids >> np.uint64(ROW_BITS)).astype(np.int64)


def row_of(ids: Ids) -> NDArray[np.int64]:
    return (ids & np.uint64((1 << ROW_BITS) - 1)).astype(np.int64)


class Partition:
    """Rows of a frame or items of a bag, and their texts."""

    def __init__(self, column: Hashable | None, rows: Any, index: int) -> None:
        self.rows = rows if hasattr(rows, "iloc") else list(rows)
        self.index = index
        self._column = column
        self.digest = _DedupRule.digest(self.texts())

    def __sizeof__(self) -> int:
        return int(sizeof(self.rows))

    def texts(self) -> Any:
        if not isinstance(self.rows, list):
            return self.rows if self._column is None else self.rows[self._column]
        return self._texts_among(self.rows)

    def texts_of(self, ids: Ids, census: "Census") -> NDArray[np.object_]:
        """Where an id repeats, so does one object, which is then stored and sent once."""
        census.check(self)
        rows, places = np.unique(row_of(ids), return_inverse=True)
        if isinstance(self.rows, list):
            texts = self._texts_among([self.rows[row] for row in rows.tolist()])
        else:
            texts = self.texts().iloc[rows].to_numpy(object, na_value=None)
        return np.fromiter(texts, object, len(rows))[places]

    def without(self, ids: Ids, census: "Census") -> Any:
        """The other rows."""
        census.check(self)
        kept = np.ones(len(self.rows), bool)
        kept[row_of(ids)] = False
        return list(compress(self.rows, kept)) if isinstance(self.rows, list) else self.rows[kept]

    def _texts_among(self, items: list[Any]) -> list[Any]:
        if self._column is None:
            return items
        if not all(isinstance(item, Mapping) for item in items):
            raise TypeError(f"column is {self._column!r}, but the bag's items are not all dicts")
        return [item[self._column] for item in items]


class Census:
    """The length of every partition, and a digest of its texts as they were first read."""

    def __init__(self, counted: Iterable[tuple[int, int]]) -> None:
        lengths, digests = zip(*counted, strict=True)
        self.starts = np.cumsum([0, *lengths])
        self._digests = np.array(digests, np.uint64)

    def positions(self, ids: Ids) -> NDArray[np.int64]:
        positions: NDArray[np.int64] = self.starts[partition_of(ids)] + row_of(ids)
        return positions

    def check(self, partition: Partition) -> None:
        """Rows are known by their places, which a lost partition must have again when redone."""
        if partition.digest != int(self._digests[partition.index]):
            raise ts.Error(
                f"partition {partition.index} was computed again, and its texts or their order "
                "changed; write the collection to files, and deduplicate those"
            )
