"""Similar pairs and duplicates among sketches, by their estimates.

A shuffle of the band keys finds who shares one. Documents that are connected by shared keys form
a group, and nothing outside a group bears on it. So a second shuffle brings each group's sketches
to one shard, which does with them just what one machine would, and no pair is compared twice.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate, chain
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np
from dask.delayed import Delayed, delayed
from numpy.typing import NDArray

import tabsketch as ts

from ._graph import Graph
from ._shuffle import Mail, shard_count, shard_of, shuffle

_Ids: TypeAlias = NDArray[np.int64]
_Pairs: TypeAlias = list[ts.SimilarPair]


def similar_pairs(
    batches: Sequence[Delayed], plan: ts.LshPlan, shards: int | None = None
) -> Delayed:
    """What LshIndex.pairs() gives on all rows of sketch_partitions(), with no such index built.

    The work is cut into `shards` parts, by default one for eight batches. The pairs are gathered
    in one process; n copies of a document make n (n - 1) / 2 of them.
    """
    return _search(batches, plan, shards, _pairs_among, itemgetter(0, 1))


def find_duplicates(
    batches: Sequence[Delayed], plan: ts.LshPlan, shards: int | None = None
) -> Delayed:
    """What tabsketch.find_duplicates() gives with crowd_limit=0. Copies cost linear time.

    The estimates decide, so some pairs lie below the threshold. dedup() has no such pairs, and
    gathers nothing.
    """
    return _search(batches, plan, shards, _duplicates_among, itemgetter(1))


def _search(
    batches: Sequence[Delayed],
    plan: ts.LshPlan,
    shards: int | None,
    among: Callable[[ts.LshPlan, _Ids, ts.AlignedBatch], _Pairs],
    order: Callable[[ts.SimilarPair], Any],
) -> Delayed:
    shards = shard_count(shards, len(batches))
    values = list(map(delayed, batches)) or [delayed(plan.sketcher().sketch_batch([]))]
    graph, parts, count = Graph(), [value.key for value in values], len(values)

    starts = [graph.call(_first_ids, graph.map(len, parts))] * count
    keys = graph.map(partial(_band_keys, plan, shards), parts, starts, range(count))
    links = graph.map(_link, shuffle(graph, keys, shards, shards))
    routes = [graph.call(partial(_route, shards), links)] * count
    sketches = graph.map(_routed_sketches, parts, starts, range(count), routes)
    found = graph.map(partial(_search_shard, among, plan), shuffle(graph, sketches, shards, shards))
    return graph.delayed([graph.call(partial(_gather, order), found)], values)[0]


def _first_ids(lengths: Sequence[int]) -> _Ids:
    return np.array([0, *accumulate(lengths)])


def _band_keys(
    plan: ts.LshPlan, shards: int, batch: ts.AlignedBatch, starts: _Ids, index: int
) -> Mail:
    # Empty documents match nothing, but share all their keys.
    rows = np.flatnonzero([not sketch.empty for sketch in batch])
    keys = plan.band_keys(batch)[rows].ravel()
    return Mail(shard_of(keys, shards), keys, np.repeat(rows + starts[index], plan.bands))


def _link(mail: Mail | None) -> _Ids:
    """Two rows of ids: documents that share a key, and for each another that has it."""
    if mail is None:
        return np.empty((2, 0), np.int64)
    keys, ids = mail.columns
    _, first, bucket = np.unique(keys, return_index=True, return_inverse=True)
    links = np.stack([ids, ids[first][bucket]])
    return links[:, links[0] != links[1]]


def _route(shards: int, links: Sequence[_Ids]) -> tuple[_Ids, _Ids]:
    """The linked documents in order, and for each the shard of its group."""
    ids, ends = np.unique(np.concatenate(links, axis=1).ravel(), return_inverse=True)
    ends = ends.reshape(2, -1)
    roots = np.arange(len(ids))
    # Each round hangs every root on the least root that it is linked to, and flattens the trees.
    while ends.size:
        np.minimum.at(roots, ends.max(axis=0), ends.min(axis=0))
        while not np.array_equal(above := roots[roots], roots):
            roots = above
        ends = roots[ends]
        ends = ends[:, ends[0] != ends[1]]
    return ids, np.unique(roots, return_inverse=True)[1] % shards


def _routed_sketches(
    batch: ts.AlignedBatch, starts: _Ids, index: int, routes: tuple[_Ids, _Ids]
) -> Mail:
    ids, shards = routes
    ours = slice(*np.searchsorted(ids, starts[index : index + 2]))
    return Mail(shards[ours], ids[ours], batch.slots[ids[ours] - starts[index]])


def _search_shard(
    among: Callable[[ts.LshPlan, _Ids, ts.AlignedBatch], _Pairs],
    plan: ts.LshPlan,
    mail: Mail | None,
) -> _Pairs:
    if mail is None:
        return []
    ids, slots = mail.columns
    return among(plan, ids, ts.AlignedBatch(plan.sketcher(), slots))


def _pairs_among(plan: ts.LshPlan, ids: _Ids, sketches: ts.AlignedBatch) -> _Pairs:
    index = ts.LshIndex(plan)
    index.insert(ids, sketches)
    return index.pairs()


def _duplicates_among(plan: ts.LshPlan, ids: _Ids, sketches: ts.AlignedBatch) -> _Pairs:
    deduplicator = ts.Deduplicator(plan, crowd_limit=0)
    return [
        ts.SimilarPair(kept.id, b, kept.jaccard)
        for b, row in sorted(zip(ids.tolist(), range(len(ids)), strict=True))
        if (kept := deduplicator.add(b, sketches[row]))
    ]


def _gather(order: Callable[[ts.SimilarPair], Any], found: Iterable[_Pairs]) -> _Pairs:
    return sorted(chain.from_iterable(found), key=order)
