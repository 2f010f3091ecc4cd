"""tabsketch.dedup() on Dask: the steps of DedupRule, with a shuffle between each two.

1. Band entries go to the shard of their key, which links the documents into candidates.
2. Documents that came late to a crowded key are linked by their rarest shingles, in the same way.
3. A candidate goes to the partition of its later document, and so does the earlier one's text.
   There the true similarity is computed.
4. The partitions are decided in order. Each passes on one bit for every document so far.
"""

from collections.abc import Hashable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from dask.bag.core import Bag
from numpy.typing import NDArray

import tabsketch as ts
from tabsketch._core import _DedupRule

from ._graph import Graph, Stage, name_of
from ._partition import ROW_BITS, Census, Ids, Partition, partition_of
from ._shuffle import Mail, joined, shard_count, shard_of, shuffle

# The counters that are not 0, as two rows: places and counts. Of a million, a partition sets few.
_Counts: TypeAlias = NDArray[np.uint32] | None
# The rows (b, a) of candidates, and the ids of late documents.
_Links: TypeAlias = tuple[Ids, Ids]
# The arguments of TextSketcher, the threshold, the recall and the crowd limit.
_Settings: TypeAlias = tuple[tuple[tuple[str, Any], ...], float, float, int]

_PAIR = np.dtype([("a", np.uint64), ("b", np.uint64), ("jaccard", np.float64)])


class Deduplicated(NamedTuple):
    """Two lazy collections with the partitions of the input. Compute them in one call."""

    kept: Any
    """The rows that are no duplicates, in order, in a collection of the input's kind."""

    duplicates: Any
    """Row b duplicates the kept row a: a frame of a, b and jaccard, or a bag of SimilarPair."""


def dedup(
    documents: Any,
    threshold: float = 0.8,
    *,
    column: Hashable | None = None,
    recall: float = 0.95,
    crowd_limit: int = 16,
    shards: int | None = None,
    **shingles: Any,
) -> Deduplicated:
    """What tabsketch.dedup() finds in a DataFrame, a Series or a bag, and the rows that it keeps.

    `column` names the texts of a DataFrame, by default "text", or of a bag of dicts. `shards` is
    the number of tasks that group the keys, by default one for eight partitions. Other arguments,
    such as `width` and `seed`, are those of TextSketcher.
    """
    column = _checked_column(documents, column)
    settings = (tuple(shingles.items()), threshold, recall, crowd_limit)
    _rule(settings)  # Bad options fail here, not on a worker.

    graph = Graph()
    rows = graph.include(documents)
    parts = graph.map(partial(Partition, column), rows, range(len(rows)))
    census = [graph.call(Census, graph.map(_count_rows, parts))] * len(parts)
    similar = _similar_pairs(graph, settings, parts, census, shard_count(shards, len(parts)))
    dropped = graph.map(_duplicates, graph.scan(_decide, similar, census, range(len(parts))))
    kept = graph.map(_keep, parts, dropped, census)

    if isinstance(documents, Bag):
        pairs = graph.map(_as_list, dropped, census)
        return Deduplicated(_bag(graph, kept), _bag(graph, pairs))
    table = graph.map(_as_frame, dropped, census)
    no_pairs = _as_frame(np.empty(0, _PAIR), Census([(0, 0)]))
    return Deduplicated(_frame(graph, kept, documents._meta), _frame(graph, table, no_pairs))


def _checked_column(documents: Any, column: Hashable | None) -> Hashable | None:
    if isinstance(documents, Bag):
        return column
    if not hasattr(documents, "map_partitions"):
        raise TypeError(
            f"pass a Dask DataFrame, Series or bag, not {type(documents).__name__}; "
            "tabsketch.dedup() takes lists and columns in memory"
        )
    if documents.ndim == 1:
        if column is not None:
            raise TypeError(f"column is {column!r}, but a Series has no columns")
        return None
    column = "text" if column is None else column
    if column not in documents.columns:
        raise ts.InvalidArgument(
            f"there is no column {column!r}; pass column= one of {list(documents.columns)}"
        )
    return column


def _similar_pairs(
    graph: Graph, settings: _Settings, parts: Stage, census: Stage, shards: int
) -> Stage:
    """For each partition, its documents' candidates that reach the threshold."""

    def to_shards(senders: Stage) -> Stage:
        return shuffle(graph, senders, shards, shards)

    def to_partitions(senders: Stage) -> Stage:
        return shuffle(graph, senders, len(parts), shards)

    entries = to_shards(graph.map(partial(_band_entries, settings, shards), parts))
    links = graph.map(partial(_link_bands, settings), entries)

    late = to_partitions(graph.map(_tell_late, links))
    counts = graph.map(partial(_count_keys, settings), parts, late, census)
    counters = graph.call(
        partial(_total, settings), [graph.reduce(partial(_add, settings), counts)]
    )
    rare = graph.map(
        partial(_crowd_entries, settings, shards), parts, late, census, [counters] * len(parts)
    )
    candidates = to_partitions(graph.map(partial(_link_crowds, settings), to_shards(rare), links))

    texts = to_partitions(graph.map(_send_texts, parts, candidates, census))
    return graph.map(partial(_compare, settings), parts, candidates, texts, census)


@lru_cache(maxsize=4)
def _rule(settings: _Settings) -> _DedupRule:
    """A worker builds the tables once, and not for every task."""
    shingles, threshold, recall, crowd_limit = settings
    return _DedupRule(ts.TextSketcher(**dict(shingles)), threshold, recall, crowd_limit)


def _count_rows(part: Partition) -> tuple[int, int]:
    return len(part.rows), part.digest


def _by_key(entries: NDArray[np.uint64], shards: int) -> Mail:
    return Mail(shard_of(entries[:, 0], shards), entries)


def _band_entries(settings: _Settings, shards: int, part: Partition) -> Mail:
    return _by_key(_rule(settings).band_entries(part.texts(), part.index << ROW_BITS), shards)


def _link_bands(settings: _Settings, mail: Mail | None) -> _Links:
    return _rule(settings).link_bands(_rows(mail, 4))


def _rows(mail: Mail | None, width: int) -> NDArray[np.uint64]:
    return np.empty((0, width), np.uint64) if mail is None else mail.columns[0]


def _distinct(pairs: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """numpy.unique(pairs, axis=0), several times as fast."""
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    fresh = np.ones(len(pairs), bool)
    fresh[1:] = (pairs[1:] != pairs[:-1]).any(axis=1)
    return pairs[fresh]


def _tell_late(links: _Links) -> Mail:
    _, late = links
    return Mail(partition_of(late), late)


def _sparse(counters: NDArray[np.uint32]) -> _Counts:
    places = np.flatnonzero(counters != 0)
    return np.stack([places.astype(np.uint32), counters[places]])


def _count_keys(settings: _Settings, part: Partition, late: Mail | None, census: Census) -> _Counts:
    if late is None:
        return None
    return _sparse(_rule(settings).count_keys(part.texts_of(np.unique(late.columns[0]), census)))


def _total(settings: _Settings, counts: Sequence[_Counts]) -> NDArray[np.uint32]:
    counters = _rule(settings).count_keys([])
    for some in counts:
        if some is not None:
            counters[some[0]] += some[1]
    return counters


def _add(settings: _Settings, counts: Sequence[_Counts]) -> _Counts:
    return None if all(some is None for some in counts) else _sparse(_total(settings, counts))


def _crowd_entries(
    settings: _Settings,
    shards: int,
    part: Partition,
    late: Mail | None,
    census: Census,
    counters: NDArray[np.uint32],
) -> Mail | None:
    if late is None:
        return None
    ids = np.unique(late.columns[0])
    return _by_key(_rule(settings).crowd_entries(part.texts_of(ids, census), ids, counters), shards)


def _link_crowds(settings: _Settings, mail: Mail | None, links: _Links) -> Mail | None:
    """Sends each candidate (b, a) to b's partition, and asks a's partition for the text.

    A request is a row too, with the first id of the asking partition for b. It is made once for
    each partition, so that the first of a million copies is not asked for a million times.
    """
    candidates = np.concatenate([links[0], _rule(settings).link_crowds(_rows(mail, 4))])
    requests = candidates.copy()
    requests[:, 0] &= ~np.uint64((1 << ROW_BITS) - 1)
    requests = _distinct(requests)
    return joined(
        Mail(partition_of(rows[:, side]), rows, np.full(len(rows), side == 1))
        for side, rows in enumerate([candidates, requests])
    )


def _received(mail: Mail | None, *, requests: bool) -> NDArray[np.uint64]:
    rows = _rows(mail, 2)
    return rows if mail is None else _distinct(rows[mail.columns[1] == requests])


def _send_texts(part: Partition, mail: Mail | None, census: Census) -> Mail | None:
    asking, ids = _received(mail, requests=True).T
    return Mail(partition_of(asking), ids, part.texts_of(ids, census)) if len(ids) else None


def _compare(
    settings: _Settings, part: Partition, mail: Mail | None, sent: Mail | None, census: Census
) -> NDArray[np.void]:
    if sent is None:
        return np.empty(0, _PAIR)
    b, a = _received(mail, requests=False).T
    sent_ids, sent_texts = sent.columns
    order = np.argsort(sent_ids)
    own_ids, own_places = np.unique(b, return_inverse=True)
    texts = np.concatenate([sent_texts[order], part.texts_of(own_ids, census)])
    pairs = np.empty(len(b), _PAIR)
    pairs["a"], pairs["b"] = a, b
    pairs["jaccard"] = _rule(settings).similarities(
        texts, np.searchsorted(sent_ids[order], a), len(order) + own_places
    )
    return pairs[pairs["jaccard"] > 0]


_Decided: TypeAlias = tuple[NDArray[np.uint8], NDArray[np.void]]


def _decide(
    before: _Decided | None, pairs: NDArray[np.void], census: Census, index: int
) -> _Decided:
    """A bit for each document up to this partition's last, set if dropped; and its duplicates."""
    bits = np.zeros((census.starts[index + 1] + 7) // 8, np.uint8)
    if before is not None:
        bits[: len(before[0])] = before[0]
    a = census.positions(pairs["a"])
    with_kept = pairs[bits[a >> 3] >> (a & 7) & 1 == 0]
    duplicates = np.fromiter(ts.cluster_pairs(with_kept.tolist()), _PAIR)
    b = census.positions(duplicates["b"])
    np.bitwise_or.at(bits, b >> 3, (1 << (b & 7)).astype(np.uint8))
    return bits, duplicates


def _duplicates(decided: _Decided) -> NDArray[np.void]:
    """Lets go of the bits."""
    return decided[1]


def _keep(part: Partition, duplicates: NDArray[np.void], census: Census) -> Any:
    return part.without(duplicates["b"], census)


def _columns(pairs: NDArray[np.void], census: Census) -> dict[str, NDArray[Any]]:
    a, b = census.positions(pairs["a"]), census.positions(pairs["b"])
    return {"a": a, "b": b, "jaccard": pairs["jaccard"]}


def _as_list(pairs: NDArray[np.void], census: Census) -> list[ts.SimilarPair]:
    return list(map(ts.SimilarPair, *(c.tolist() for c in _columns(pairs, census).values())))


def _as_frame(pairs: NDArray[np.void], census: Census) -> Any:
    import pandas as pd

    return pd.DataFrame(_columns(pairs, census))


def _bag(graph: Graph, stage: Stage) -> Bag:
    return Bag(graph.tasks, name_of(stage), len(stage))


def _frame(graph: Graph, stage: Stage, meta: Any) -> Any:
    from dask.dataframe import from_graph

    return from_graph(graph, meta, (None,) * (len(stage) + 1), stage, name_of(stage))
