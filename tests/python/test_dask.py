"""tabsketch.dask on two worker processes, on loopback."""

import os
import signal
import time
from functools import partial

import dask.bag
import pytest
from distributed import Client, LocalCluster

import tabsketch as ts
import tabsketch.dask as tsd

SKETCHER = ts.FastSketcher(seed=7)
SHINGLER = ts.Shingler(seed=7)
PLAN = ts.LshPlan(SKETCHER, threshold=0.8)


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # The scheduler serves its health page even without a dashboard.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def batch(texts):
    return SKETCHER.sketch_batch(map(SHINGLER.keys, texts))


def sketch_bag(texts):
    return tsd.sketch_partitions(dask.bag.from_sequence(texts, npartitions=6), SKETCHER, SHINGLER)


def test_counts_merge_in_a_tree(client):
    items = [f"user {number % 5000}" for number in range(20_000)]
    bag, sketcher = dask.bag.from_sequence(items, npartitions=11), ts.HyperLogLogSketcher()
    assert tsd.sketch_union(bag, sketcher, split_every=2).compute() == sketcher.sketch(items)
    assert tsd.distinct_count(bag).compute() == ts.distinct_count(sketcher.sketch(items))


@pytest.mark.parametrize("shards", [None, 1, 11])
def test_pairs_equal_those_of_one_index(client, texts, batch, shards):
    index = ts.LshIndex(PLAN)
    index.insert(range(len(batch)), batch)
    pairs = tsd.similar_pairs(sketch_bag(texts), PLAN, shards).compute()
    assert pairs == index.pairs()
    assert isinstance(pairs[0], ts.SimilarPair)


def test_empty_partitions_and_documents():
    sets = dask.bag.from_sequence([None, [], [1, 2], None, [], [3], [2, 1]], partition_size=1)
    batches = tsd.sketch_partitions(sets.filter(lambda keys: keys is not None), SKETCHER)
    assert tsd.find_duplicates(batches, PLAN).compute(scheduler="sync") == [(1, 4, 1.0)]


def test_no_shard_gets_most_of_the_sketches(texts, monkeypatch):
    received = []
    monkeypatch.setattr(
        tsd,
        "_pairs_among",
        lambda _, parcels: received.append(sum(len(p[0]) for p in parcels)) or [],
    )
    tsd.similar_pairs(sketch_bag(texts), PLAN).compute(scheduler="sync")
    assert len(received) == 6
    assert 0 < max(received) < len(texts) / 2


def test_a_worker_killed_midway_changes_nothing(client, texts, batch, tmp_path):
    def hold(folder, part):
        """Holds up the last partition, and with it the shuffle, until the test lets it go."""
        while part[-1] == texts[-1] and not (folder / "go").exists():
            (folder / "held").touch()
            time.sleep(0.01)
        return part

    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not (found := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return found

    def holder_of_sketches():
        held = client.has_what().items()
        return next((w for w, keys in held if any("sketch_part" in str(k) for k in keys)), None)

    pids = client.run(os.getpid)
    bag = dask.bag.from_sequence(texts, npartitions=6).map_partitions(partial(hold, tmp_path))
    future = client.compute(
        tsd.find_duplicates(tsd.sketch_partitions(bag, SKETCHER, SHINGLER), PLAN)
    )
    wait_for((tmp_path / "held").exists)
    victim = wait_for(holder_of_sketches)
    os.kill(pids[victim], signal.SIGKILL)
    wait_for(lambda: victim not in client.has_what())
    assert not future.done()
    (tmp_path / "go").touch()

    expected = ts.find_duplicates(batch, threshold=0.8, crowd_limit=0)
    assert len(expected) > 100
    assert future.result(timeout=120) == expected
