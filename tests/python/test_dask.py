"""tabsketch.dask gives the results of one machine."""

import subprocess
import sys

import corpora
import dask
import dask.bag
import dask.callbacks
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from dask.sizeof import sizeof

import tabsketch as ts
import tabsketch.dask as tsd
from tabsketch.dask._shuffle import Mail

SKETCHER = ts.FastSketcher(seed=7)
SHINGLER = ts.Shingler(seed=7)
PLAN = ts.LshPlan(SKETCHER, threshold=0.8)


@pytest.fixture(autouse=True)
def in_this_process():
    with dask.config.set(scheduler="sync"):
        yield


@pytest.fixture(scope="module")
def corpus(texts):
    return corpora.mixture(texts)


def bag_of(items, partitions):
    return dask.bag.from_sequence(items, npartitions=partitions)


def test_counts_merge_in_a_tree():
    items = [f"user {number % 5000}" for number in range(20_000)]
    bag, sketcher = bag_of(items, 11), ts.HyperLogLogSketcher()
    assert tsd.sketch_union(bag, sketcher, split_every=2).compute() == sketcher.sketch(items)
    assert tsd.distinct_count(bag).compute() == ts.distinct_count(sketcher.sketch(items))


def test_a_frames_column_is_counted_and_a_frame_is_refused():
    frame = dd.from_pandas(pd.DataFrame({"user": ["a", "b", None, "a", "c"]}), npartitions=2)
    assert tsd.sketch_union(frame["user"], SKETCHER).compute() == SKETCHER.sketch(["a", "b", "c"])
    with pytest.raises(TypeError, match="pass one column"):
        tsd.distinct_count(frame[["user"]])
    with pytest.raises(TypeError, match="pass one column"):
        tsd.sketch_partitions(frame, SKETCHER, SHINGLER)
    with pytest.raises(TypeError, match="pass one column"):
        SKETCHER.sketch(frame)


@pytest.mark.parametrize(("partitions", "shards"), [(1, None), (6, 1), (6, 11), (90, None)])
def test_the_search_among_sketches(corpus, partitions, shards):
    texts = [text or "" for text in corpus]
    batch, index = SKETCHER.sketch_batch(map(SHINGLER.keys, texts)), ts.LshIndex(PLAN)
    index.insert(range(len(batch)), batch)
    batches = tsd.sketch_partitions(bag_of(texts, partitions), SKETCHER, SHINGLER)
    pairs, duplicates = dask.compute(
        tsd.similar_pairs(batches, PLAN, shards), tsd.find_duplicates(batches, PLAN, shards)
    )
    assert pairs == index.pairs()
    assert duplicates == ts.find_duplicates(batch, threshold=0.8, crowd_limit=0)
    assert type(pairs[0]) is type(duplicates[0]) is ts.SimilarPair


def test_empty_partitions_and_documents():
    sets = dask.bag.from_sequence([None, [], [1, 2], None, [], [3], [2, 1]], partition_size=1)
    batches = tsd.sketch_partitions(sets.filter(lambda keys: keys is not None), SKETCHER)
    assert tsd.find_duplicates(batches, PLAN).compute() == [(1, 4, 1.0)]
    assert tsd.find_duplicates(dask.persist(*batches), PLAN).compute() == [(1, 4, 1.0)]
    assert tsd.similar_pairs(batches[:2], PLAN).compute() == []

    texts = dask.bag.from_sequence(["x", "", "a b", "x", None, "", "A B"], partition_size=1)
    kept, duplicates = dask.compute(*tsd.dedup(texts.filter(lambda text: text != "x")))
    assert (kept, duplicates) == (["", "a b", None, ""], [(1, 4, 1.0)])


@pytest.mark.parametrize(("partitions", "shards"), [(1, None), (6, 1), (6, 11), (90, None)])
def test_dedup_of_a_bag(corpus, partitions, shards):
    # The partitions are iterators, which can be read only once.
    bag = bag_of(corpus, partitions).map_partitions(iter)
    kept, duplicates = dask.compute(*tsd.dedup(bag, shards=shards))
    assert duplicates == ts.dedup(corpus)
    dropped = {pair.b for pair in duplicates}
    assert kept == [text for number, text in enumerate(corpus) if number not in dropped]


def test_dedup_of_a_frame_a_series_and_a_bag_of_records(corpus):
    expected = ts.dedup(corpus, 0.7, recall=0.9, width=3, seed=1)
    options = {"threshold": 0.7, "recall": 0.9, "width": 3, "seed": 1}
    table = pd.DataFrame({"n": range(len(corpus)), "body": corpus}, index=[5] * len(corpus))
    frame = dd.from_pandas(table, npartitions=7, sort=False)
    rows = np.setdiff1d(table["n"], [pair.b for pair in expected])

    kept, duplicates = dask.compute(*tsd.dedup(frame, column="body", **options))
    pd.testing.assert_frame_equal(kept, frame.compute().iloc[rows])
    assert list(duplicates.itertuples(index=False)) == expected
    assert list(duplicates.columns) == ["a", "b", "jaccard"]
    series = tsd.dedup(frame["body"], **options).kept.compute()
    pd.testing.assert_series_equal(series, kept["body"])
    records = tsd.dedup(bag_of(table.to_dict("records"), 7), column="body", **options)
    assert records.kept.pluck("n").compute() == rows.tolist()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda frame: tsd.dedup(frame), ts.InvalidArgument, "no column 'text'.*body"),
        (lambda frame: tsd.dedup(frame["body"], 80), ts.InvalidArgument, "threshold"),
        (lambda frame: tsd.dedup(frame["body"], shards=0), ts.InvalidArgument, "shards is 0"),
        (lambda frame: tsd.dedup(frame.compute()), TypeError, r"tabsketch\.dedup\(\)"),
        (lambda frame: tsd.dedup(frame["n"]).kept.compute(), TypeError, "must be a str"),
    ],
)
def test_bad_arguments_name_the_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call(dd.from_pandas(pd.DataFrame({"n": [1], "body": ["a"]}), npartitions=1))


def test_a_partition_that_comes_back_in_another_order_is_an_error():
    kept = tsd.dedup(bag_of(["a", "b", "a"], 1)).kept
    graph = dict(kept.dask)
    # All but the last step see one order. The last reads the partition anew, as after a loss.
    (key,) = kept.__dask_keys__()
    keep, part, *rest = graph[key]
    read, _, index = graph[part]
    graph[key] = (keep, (read, ["a", "a", "b"], index), *rest)
    with pytest.raises(ts.Error, match="partition 0 was computed again"):
        dask.get(graph, key)


def test_the_graph_is_about_linear_in_the_partitions():
    def tasks_per_partition(partitions):
        bag = bag_of(["a"] * partitions, partitions)
        search = tsd.find_duplicates(tsd.sketch_partitions(bag, SKETCHER, SHINGLER), PLAN)
        return np.array([len(search.dask), len(tsd.dedup(bag).kept.dask)]) / partitions

    # The shuffle goes from two stages to three. A quadratic graph would give a factor of ten.
    assert all(tasks_per_partition(2000) < 2 * tasks_per_partition(200))


@pytest.mark.parametrize("kind", ["copies", "crowd"])
def test_copies_and_crowds_move_few_texts_and_cost_linear_work(kind):
    def costs(documents):
        """The most texts in one task's result, and the bytes of all results."""
        texts = corpora.templated(documents)
        if kind == "copies":
            texts = [texts[0] + " " * number for number in range(documents)]
        held, sizes = [], []

        def note(_, result, *__):
            if isinstance(result, Mail):
                held.extend(len(set(column)) for column in result.columns if column.dtype == object)
                sizes.append(sizeof(result))

        with dask.callbacks.Callback(posttask=note):
            dask.compute(*tsd.dedup(bag_of(texts, documents // 50)))
        return max(held), sum(sizes)

    (_, less), (most_texts, more) = costs(600), costs(2400)
    assert most_texts < 2400 / 4
    assert more < 6 * less  # Quadratic work would be 16 times as much.


def test_dask_knows_the_sizes_of_our_objects():
    batch, index = SKETCHER.sketch_batch([n] for n in range(10_000)), ts.LshIndex(PLAN)
    index.insert(range(len(batch)), batch)
    counter = ts.HyperLogLogSketcher(size=1 << 16)
    for value, size in [
        (batch, batch.slots.nbytes),
        (index, index.memory_usage()),
        (counter.sketch([1]), 1 << 16),
        (counter.sketch_batch([[1], [2]]), 2 << 16),
        (ts.BottomKSketcher(size=4096).sketch(range(9999)), 8 * 4096),
    ]:
        assert size <= sizeof(value) < 1.1 * size


def test_bags_need_neither_pandas_nor_pyarrow():
    script = """
import sys
sys.modules["pandas"] = sys.modules["pyarrow"] = None
import dask.bag, tabsketch.dask
bag = dask.bag.from_sequence(["a", "b", "A"], npartitions=2)
assert tabsketch.dask.dedup(bag).kept.compute(scheduler="threads") == ["a", "b"]
"""
    subprocess.run([sys.executable, "-c", script], check=True)
