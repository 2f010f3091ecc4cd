"""Sketching and near-duplicate search on Dask, for corpora that outgrow a machine.

Every function is lazy: it returns dask.delayed values, which run on the current client. Tasks are
pure, so the work of a lost worker is redone and the result is that of one machine.

A document's id is its position in the bag. Install with `pip install "tabsketch[dask]"`.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from itertools import accumulate, chain
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

import tabsketch as ts

try:
    from dask.bag.core import Bag
    from dask.delayed import Delayed, delayed
except ImportError as error:
    raise ImportError('tabsketch.dask needs Dask: pip install "tabsketch[dask]"') from error

__all__ = [
    "distinct_count",
    "find_duplicates",
    "similar_pairs",
    "sketch_partitions",
    "sketch_union",
]

# A row of (band key, id), or of (id, shard), for each record.
_Records: TypeAlias = NDArray[np.uint64]
# Ids, and the slots of those documents' sketches.
_Parcel: TypeAlias = tuple[NDArray[np.uint64], NDArray[np.uint32]]


class _Sketcher(Protocol):
    def sketch(self, keys: ts.Keys) -> Any: ...

    def sketch_batch(self, keys: Iterable[ts.Keys]) -> Any: ...


def sketch_partitions(
    documents: Bag, sketcher: _Sketcher, shingler: ts.Shingler | None = None
) -> list[Delayed]:
    """A batch of sketches for each partition of a bag of sets, or with a shingler, of texts."""
    task = delayed(_sketch_partition)
    return [task(part, sketcher, shingler) for part in documents.to_delayed()]


def sketch_union(items: Bag, sketcher: _Sketcher, split_every: int = 8) -> Delayed:
    """The sketch of all items of a bag, merged in a tree, `split_every` sketches at a time."""
    if split_every < 2:
        raise ts.InvalidArgument(f"split_every is {split_every}, but must be at least 2")
    sketches: list[Delayed] = [delayed(_sketch)(part, sketcher) for part in items.to_delayed()]
    while len(sketches) > 1:
        sketches = [
            delayed(_merge)(sketches[start : start + split_every])
            for start in range(0, len(sketches), split_every)
        ]
    return sketches[0]


def distinct_count(items: Bag, sketcher: _Sketcher | None = None) -> Delayed:
    """The Estimate of the number of distinct items in a bag; by default with HyperLogLog."""
    result: Delayed = delayed(_count)(sketch_union(items, sketcher or ts.HyperLogLogSketcher()))
    return result


def similar_pairs(
    batches: Sequence[Delayed], plan: ts.LshPlan, shards: int | None = None
) -> Delayed:
    """What LshIndex.pairs() gives on all rows of sketch_partitions(), with no such index built.

    The work is cut into `shards` parts, by default as many as there are batches. Only the pairs
    are gathered in one process; n copies of a document make n (n - 1) / 2 of them.
    """
    result: Delayed = delayed(_distinct_pairs)(_pairs_by_shard(batches, plan, shards))
    return result


def find_duplicates(
    batches: Sequence[Delayed], plan: ts.LshPlan, shards: int | None = None
) -> Delayed:
    """What tabsketch.find_duplicates() gives with crowd_limit=0; otherwise as similar_pairs()."""
    result: Delayed = delayed(_cluster)(_pairs_by_shard(batches, plan, shards))
    return result


def _pairs_by_shard(
    batches: Sequence[Delayed], plan: ts.LshPlan, shards: int | None
) -> list[Delayed]:
    """Shuffles band keys to find who shares one, and then moves only those documents' sketches.

    All documents that share a key go to the shard of the first of them. Near-duplicates share
    many keys, and so a cluster mostly meets in one shard, not in one for each band.
    """
    shards = len(batches) if shards is None else shards
    if shards < 1:
        raise ts.InvalidArgument(f"shards is {shards}, but must be at least 1")
    starts = delayed(_first_ids)([delayed(len)(batch) for batch in batches])
    placed = [(batch, starts[index]) for index, batch in enumerate(batches)]

    keys = _all_to_all(partial(_band_records, plan, shards), placed, shards)
    routes = _all_to_all(partial(_routes, shards), [(k, starts) for k in keys], len(batches))
    packing = [(*place, route) for place, route in zip(placed, routes, strict=True)]
    parcels = _all_to_all(partial(_parcels, shards), packing, shards)
    return [delayed(_pairs_among)(plan, received) for received in parcels]


def _all_to_all(
    send: Callable[..., Sequence[Any]], senders: Iterable[Sequence[Any]], receivers: int
) -> list[list[Delayed]]:
    """send(*sender) gives a piece for each receiver. Lists the pieces that each one gets."""
    sent = [delayed(send, nout=receivers)(*sender) for sender in senders]
    return [list(pieces) for pieces in zip(*sent, strict=True)]


def _split(records: _Records, destinations: NDArray[Any], count: int) -> list[_Records]:
    order = np.argsort(destinations, kind="stable")
    return np.split(records[order], np.searchsorted(destinations[order], np.arange(1, count)))


def _sketch_partition(
    documents: Iterable[Any], sketcher: _Sketcher, shingler: ts.Shingler | None
) -> Any:
    return sketcher.sketch_batch(map(shingler.keys, documents) if shingler else documents)


def _sketch(items: ts.Keys, sketcher: _Sketcher) -> Any:
    return sketcher.sketch(items)


def _merge(sketches: Sequence[Any]) -> Any:
    return reduce(ts.merge, sketches)


def _count(sketch: ts.HyperLogLogSketch) -> ts.Estimate:
    return ts.distinct_count(sketch)


def _first_ids(lengths: Sequence[int]) -> list[int]:
    return [0, *accumulate(lengths[:-1])]


def _band_records(
    plan: ts.LshPlan, shards: int, batch: ts.AlignedBatch, start: int
) -> list[_Records]:
    # Empty documents match nothing, but share all their keys.
    rows = np.flatnonzero([not sketch.empty for sketch in batch])
    keys = plan.band_keys(batch)[rows].ravel()
    ids = np.repeat((rows + start).astype(np.uint64), plan.bands)
    return _split(np.column_stack([keys, ids]), (keys >> 32) % shards, shards)


def _routes(shards: int, received: Sequence[_Records], starts: Sequence[int]) -> list[_Records]:
    keys, ids = np.concatenate(received).T
    _, first, bucket, sizes = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    routes = np.column_stack([ids, ids[first][bucket] % shards])[sizes[bucket] > 1]
    owners = np.searchsorted(starts, routes[:, 0].astype(np.int64), side="right") - 1
    return _split(routes, owners, len(starts))


def _parcels(
    shards: int, batch: ts.AlignedBatch, start: int, received: Sequence[_Records]
) -> list[_Parcel]:
    ids, destinations = np.unique(np.concatenate(received), axis=0).T
    return [(part, batch.slots[part - start]) for part in _split(ids, destinations, shards)]


def _pairs_among(plan: ts.LshPlan, received: Sequence[_Parcel]) -> list[ts.SimilarPair]:
    index, sketcher = ts.LshIndex(plan), plan.sketcher()
    for ids, slots in received:
        index.insert(ids, ts.AlignedBatch(sketcher, slots))
    return index.pairs()


def _distinct_pairs(found: Iterable[Iterable[ts.SimilarPair]]) -> list[ts.SimilarPair]:
    return sorted(set(chain.from_iterable(found)))


def _cluster(found: Iterable[Iterable[ts.SimilarPair]]) -> list[ts.SimilarPair]:
    return ts.cluster_pairs(list(chain.from_iterable(found)))
