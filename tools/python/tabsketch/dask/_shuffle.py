"""Sends rows of arrays from the tasks of one stage to those of the next, by Dask's shuffle.

It is the staged shuffle of dask.bag, whose tasks are plain ones. So a graph runs on any scheduler,
whether or not a client existed when it was built, and needs neither pandas nor pyarrow.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from math import ceil
from operator import itemgetter
from typing import Any

import numpy as np
from dask.bag.core import Bag, groupby_tasks
from numpy.typing import NDArray

import tabsketch as ts

from ._graph import Graph, Stage, in_runs, name_of

# Dask shuffles n shards in log(n) / log(_BRANCHES) stages of about n * _BRANCHES tasks. With as
# many partitions to a shard, a stage has about one task for each partition.
_BRANCHES = 8


class Mail:
    """Rows on their way: row i of each column goes to the receiver to[i]."""

    def __init__(self, to: NDArray[Any], *columns: NDArray[Any]) -> None:
        self.to = to.astype(np.int32, copy=False)
        self.columns = columns

    def __sizeof__(self) -> int:
        """Workers decide by this when to spill to disk."""
        size = self.to.nbytes
        for column in self.columns:
            size += column.nbytes
            if column.dtype == object:
                size += sum(map(sys.getsizeof, {id(item): item for item in column}.values()))
        return size

    def split(self, groups: NDArray[Any]) -> Iterator[tuple[int, "Mail"]]:
        """The rows of each group that has any, in their order."""
        order = np.argsort(groups, kind="stable")
        found, starts = np.unique(groups[order], return_index=True)
        for group, rows in zip(found.tolist(), np.split(order, starts[1:]), strict=False):
            yield group, Mail(self.to[rows], *(column[rows] for column in self.columns))


def shard_count(shards: int | None, partitions: int) -> int:
    """The number that was asked for, or else the default."""
    if shards is None:
        return max(1, min(partitions, _BRANCHES), ceil(partitions / _BRANCHES))
    if shards < 1:
        raise ts.InvalidArgument(f"shards is {shards}, but must be at least 1")
    return shards


def shard_of(keys: NDArray[np.uint64], shards: int) -> NDArray[np.uint64]:
    """Spreads keys evenly, also those that were picked for some of their bits."""
    return (keys * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)) % np.uint64(shards)


def shuffle(graph: Graph, senders: Stage, receivers: int, shards: int) -> Stage:
    """Each sender gives a Mail or None. Each receiver gets its rows as one, or None if it has none.

    Neighbouring senders are joined into at most `shards` tasks for the shuffle, and so are
    neighbouring receivers. The order of the rows is the same in every run.
    """
    per_shard = ceil(receivers / shards)
    runs = in_runs(senders, ceil(len(senders) / shards))
    runs += [[]] * (shards - len(runs))
    posted = graph.map(partial(_post, per_shard), runs)
    shuffled = groupby_tasks(Bag({}, name_of(posted), shards), itemgetter(0), int, _BRANCHES)
    graph.tasks.update(shuffled.dask)
    arrived = graph.map(_collect, shuffled.__dask_keys__()[: ceil(receivers / per_shard)])
    if per_shard == 1:
        return arrived
    return graph.map(
        _deliver, [arrived[to // per_shard] for to in range(receivers)], range(receivers)
    )


def joined(mails: Iterable[Mail | None]) -> Mail | None:
    """All the rows in one Mail, or None if there are none."""
    parts = [(mail.to, *mail.columns) for mail in mails if mail is not None and len(mail.to)]
    return Mail(*map(np.concatenate, zip(*parts, strict=True))) if parts else None


def _post(per_shard: int, mails: Sequence[Mail | None]) -> list[tuple[int, Mail]]:
    mail = joined(mails)
    return [] if mail is None else list(mail.split(mail.to // per_shard))


def _collect(groups: Iterable[tuple[int, list[tuple[int, Mail]]]]) -> Mail | None:
    return joined(mail for _, posted in groups for _, mail in posted)


def _deliver(mail: Mail | None, to: int) -> Mail | None:
    if mail is None:
        return None
    rows = np.flatnonzero(mail.to == to)
    return Mail(mail.to[rows], *(column[rows] for column in mail.columns)) if len(rows) else None
