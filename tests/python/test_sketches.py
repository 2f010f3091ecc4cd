"""Every sketcher through the binding. The algorithms themselves are tested in C++."""

import gc
import itertools
import pickle

import numpy as np
import pytest

import tabsketch as ts

MERGEABLE = [
    ts.FastSketcher,
    ts.MinHasher,
    ts.OphSketcher,
    ts.BottomKSketcher,
    ts.HyperLogLogSketcher,
    ts.PcsaSketcher,
    ts.RaritySketcher,
]
SKETCHERS = [*MERGEABLE, ts.WindowSketcher, ts.EntropySketcher]
KEYS = np.random.default_rng(1).integers(0, 2**64, 1_200_000, np.uint64)
A, B = range(0, 6000), range(3000, 12000)  # J = 1/4


def assert_near(estimate, truth):
    """Within twice the 95% interval's width, which is narrow enough to mean something."""
    assert isinstance(estimate, ts.Estimate)
    assert estimate.low <= estimate.value <= estimate.high
    assert abs(estimate.value - truth) <= estimate.high - estimate.low < 0.4 * truth


@pytest.mark.parametrize("kind", SKETCHERS)
def test_batches_and_streams_equal_single_calls(kind):
    sketcher = kind(size=64, seed=3)
    offsets = [5, 5, 6, 300, 70_000, 70_010, 140_000]
    sets = [KEYS[begin:end] for begin, end in itertools.pairwise(offsets)]
    expected = [sketcher.sketch(keys) for keys in sets]
    assert [sketch.empty for sketch in expected] == [True] + [False] * 5
    for threads in (1, 3, 0):
        assert list(sketcher.sketch_batch(KEYS, offsets, threads)) == expected
        assert list(sketcher.sketch_batch(iter(sets), threads=threads)) == expected
    assert len(sketcher.sketch_batch([])) == len(sketcher.sketch_batch([], [0])) == 0

    stream = sketcher.stream(sketcher.sketch(KEYS[6:100]))
    stream.add(KEYS[100])
    with pytest.raises(TypeError):
        stream.add([1, object()])
    stream.add(KEYS[101:300].tolist())
    assert stream.sketch() == expected[2]


def test_calls_that_run_in_several_steps_lose_nothing():
    sketcher = ts.RaritySketcher(size=4096)
    assert sketcher.sketch(KEYS) == sketcher.sketch_batch(KEYS, [0, len(KEYS)])[0]
    sketcher, rows = ts.FastSketcher(), KEYS.reshape(-1, 100)
    batch = sketcher.sketch_batch(KEYS, np.arange(0, len(KEYS) + 1, 100))
    assert batch == sketcher.sketch_batch(rows)
    assert list(batch) == [sketcher.sketch(row) for row in rows]


@pytest.mark.parametrize("kind", MERGEABLE)
def test_merge_gives_the_union_and_refuses_another_seed(kind):
    sketcher = kind(size=64, seed=3)
    a, b = sketcher.sketch(KEYS[:500]), sketcher.sketch(KEYS[500:900])
    assert ts.merge(a, b) == sketcher.sketch(KEYS[:900]) != a
    with pytest.raises(ts.UnlikeSketches, match="seed"):
        ts.merge(a, kind(size=64, seed=4).sketch([1]))


@pytest.mark.parametrize("kind", SKETCHERS)
def test_sketchers_sketches_and_batches_pickle(kind):
    sketcher = kind(size=64, seed=2**64 - 1)
    sketch, batch = sketcher.sketch(A), sketcher.sketch_batch([A, B])
    copy = pickle.loads(pickle.dumps(sketcher))
    assert (type(copy), copy.size, copy.seed) == (kind, 64, 2**64 - 1)
    assert copy.sketch(A) == sketch.sketcher().sketch(A) == sketch
    assert pickle.loads(pickle.dumps([sketch, batch])) == [sketch, batch]
    assert sketch.to_bytes() in pickle.dumps(sketch)
    assert "size=64" in repr(sketch)


@pytest.mark.parametrize(
    ("kind", "dtype"),
    [
        (ts.FastSketcher, np.uint32),
        (ts.OphSketcher, np.uint32),
        (ts.HyperLogLogSketcher, np.uint8),
        (ts.PcsaSketcher, np.uint64),
    ],
)
def test_a_batch_is_a_read_only_view_that_keeps_it_alive(kind, dtype):
    sketcher = kind(size=32)
    batch = sketcher.sketch_batch([A, B, []])
    rows = np.asarray(batch)
    assert (rows.shape, rows.dtype, rows.flags.writeable) == ((3, 32), dtype, False)
    assert np.shares_memory(rows, batch.slots)
    assert np.array(batch).flags.writeable
    assert batch[-2] == batch[1]
    with pytest.raises(IndexError):
        batch[3]
    del batch
    gc.collect()
    sketcher.sketch_batch([[1], [2], [3]])
    assert np.array_equal(rows[1], sketcher.sketch(B))


def test_rows_kept_as_an_array_become_a_batch_again():
    sketcher = ts.FastSketcher()
    batch = sketcher.sketch_batch([A, B])
    assert ts.AlignedBatch(sketcher, np.array(batch)) == batch
    assert list(ts.jaccard(batch[0], batch)) == [1, ts.jaccard(*batch).value]
    with pytest.raises(ts.InvalidArgument, match="length 128"):
        ts.AlignedBatch(ts.FastSketcher(size=64), batch.slots)


@pytest.mark.parametrize(
    "sketch",
    [
        ts.FastSketcher(4096).sketch,
        ts.MinHasher(2048).sketch,
        ts.OphSketcher(4096).sketch,
        ts.BottomKSketcher(4096).sketch,
        ts.BottomKSketcher(2048, hash=ts.HashFamily.POLYNOMIAL, degree=8).sketch,
        ts.WindowSketcher(4096).sketch,
        lambda keys: ts.densify(ts.OphSketcher(4096).sketch(keys), ts.Densification.ROTATION),
        lambda keys: ts.BBitSignature(ts.FastSketcher(4096).sketch(keys), bits=4),
    ],
)
def test_jaccard(sketch):
    assert_near(ts.jaccard(sketch(A), sketch(B)), 0.25)


@pytest.mark.parametrize("kind", [ts.HyperLogLogSketcher, ts.PcsaSketcher, ts.BottomKSketcher])
def test_distinct_count(kind):
    assert_near(ts.distinct_count(kind().sketch([*A, *B])), 12000)
    assert_near(ts.distinct_count(kind(hash=ts.HashFamily.READY_MADE).sketch(KEYS)), len(KEYS))


def test_the_other_estimators():
    a, b = ts.BottomKSketcher(4096).sketch_batch([A, B])
    assert_near(ts.containment(b, a), 1 / 3)
    assert_near(ts.intersection_size(a, b), 3000)
    assert_near(ts.difference_size(b, a), 6000)

    stream = [1, 2, 2, 3, 3, 4]
    assert ts.rarity(ts.RaritySketcher().sketch(stream), alpha=2).value == 0.5
    window = ts.WindowSketcher(window=3, max_alpha=2).sketch(stream)
    assert ts.rarity(window, alpha=2).value == 0.5
    assert ts.bottom_k(window) == ts.BottomKSketcher().sketch([3, 4])
    assert ts.entropy(ts.EntropySketcher().sketch([1, 2, 3, 1])).value == pytest.approx(1)


def test_b_bit_features():
    sketch = ts.FastSketcher(size=8).sketch(A)
    signature = ts.BBitSignature(sketch, bits=2)
    ones = 4 * np.arange(8) + sketch.slots % 4
    assert np.array_equal(ts.feature_indices(signature), ones)
    assert ts.libsvm_features(signature) == " ".join(f"{one + 1}:1" for one in ones)


def test_bloom_filters_reconcile_two_sets():
    a, b = ts.InvertibleBloomFilter(200), ts.InvertibleBloomFilter(200)
    a.insert(range(100_000))
    b.insert(range(3, 100_002))
    b.erase(50)
    assert ts.subtract(a, b).list() == ([0, 1, 2, 50], [100_000, 100_001], True)
    assert not a.list().complete
    assert pickle.loads(pickle.dumps(a)) == a


def test_every_target_gives_the_same_sketch():
    expected = ts.FastSketcher().sketch(A)
    try:
        for target in ts.usable_targets():
            ts.force_variant(target)
            assert ts.active_target() == target
            assert ts.FastSketcher().sketch(A) == expected
    finally:
        ts.force_variant("")
