import pickle

import numpy as np
import pytest

import tabsketch as ts

SKETCHER = ts.FastSketcher(seed=7)
SHINGLER = ts.Shingler(seed=7)


@pytest.fixture(scope="module")
def batch(texts):
    return SKETCHER.sketch_batch(map(SHINGLER.keys, texts))


@pytest.fixture
def index(batch):
    index = ts.LshIndex(SKETCHER, threshold=0.8)
    index.insert(range(len(batch)), batch)
    return index


def test_shingles():
    shingler = pickle.loads(pickle.dumps(ts.Shingler(width=2, seed=1)))
    keys = shingler.keys("Café au lait, café AU")
    assert keys.dtype == np.uint64
    assert len(keys) == 4
    assert keys[0] == keys[3] != keys[1]
    assert np.array_equal(keys, shingler.keys("café au lait café au".encode()))
    assert len(ts.Shingler(2, ts.ShingleUnit.CHARACTER).keys("abcd")) == 3
    assert len(shingler.keys("")) == 0
    # This one is long enough to be read in pieces.
    assert np.array_equal(shingler.keys("café au lait " * 500_000), np.tile(keys[:3], 500_000)[:-1])
    with pytest.raises(TypeError, match="str or bytes, not NoneType"):
        shingler.keys(None)


def test_queries_agree_with_pairs_and_with_jaccard(index, batch):
    pairs = index.pairs(threads=2)
    assert len(pairs) > 100
    assert pairs == sorted(
        ts.SimilarPair(a, match.id, match.jaccard)
        for a, sketch in enumerate(batch)
        for match in index.query(sketch)
        if match.id > a
    )
    a, b, similarity = pairs[0]
    assert similarity == ts.jaccard(batch[a], batch[b]).value >= 0.8
    assert index.top_k(batch[a], k=2) == index.query(batch[a])[:2]
    assert set(index.candidates(batch[a])) >= {*index.query(batch[a])}
    assert index.query_any(batch[a], j2=0.5) in index.candidates(batch[a])
    assert index.query_any(SKETCHER.sketch([1]), j2=0.5) is None


def test_changes(index, batch):
    whole = pickle.loads(pickle.dumps(index))
    assert index.remove(5)
    assert not index.remove(5)
    assert 5 not in index
    assert index != whole
    with pytest.raises(ts.InvalidArgument, match="6"):
        index.insert([5, 6], SKETCHER.sketch_batch([[1], [2]]))
    assert index.ids() == [number for number in range(len(batch)) if number != 5]

    other = ts.LshIndex(index.plan)
    other.insert(5, batch[5])
    index.merge(other)
    index.merge(index)
    assert index == whole
    assert index.sketch(5) == batch[5]
    index.metadata = b"\0names"
    assert ts.LshIndex.from_bytes(index.to_bytes()).metadata == b"\0names"


def test_plans(batch):
    plan = ts.LshPlan(SKETCHER, threshold=0.7, recall=0.99, scheme=ts.LshScheme.SAMPLED)
    assert plan.recall(0.3) < 0.99 <= plan.recall()
    assert pickle.loads(pickle.dumps(plan)) == plan != ts.LshPlan(SKETCHER)
    assert np.array_equal(plan.band_keys(batch)[3], plan.band_keys(batch[3]))
    with pytest.raises(ts.InvalidArgument, match="threshold"):
        ts.LshPlan(SKETCHER, threshold=float("nan"))


def test_three_ways_to_cluster_agree(index, batch):
    deduplicator = ts.Deduplicator(index.plan)
    matches = [deduplicator.add(number, sketch) for number, sketch in enumerate(batch)]
    streamed = [(match.id, b, match.jaccard) for b, match in enumerate(matches) if match]
    assert len(streamed) > 100
    assert streamed == ts.find_duplicates(batch, threshold=0.8) == ts.cluster_pairs(index.pairs())


def test_the_caller_can_verify_candidates():
    deduplicator, sketch = ts.Deduplicator(ts.LshPlan(SKETCHER)), SKETCHER.sketch([1])
    assert deduplicator.add(10, sketch) is None
    assert deduplicator.add(11, sketch, similarity={10: 0.9}.get) == ts.Match(10, 0.9)
    assert deduplicator.add(12, sketch, similarity={10: 0.1}.get) is None
