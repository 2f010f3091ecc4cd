"""TextSketcher, labels, and batches as values."""

import gc
import pickle

import pytest

import tabsketch as ts

TEXT = "The quick brown fox jumps over the lazy dog, twice: café 日本"


def test_a_text_sketch_is_that_of_its_shingles():
    sketcher = ts.TextSketcher(size=64, seed=3, width=2)
    expected = ts.FastSketcher(64, 3).sketch(ts.Shingler(width=2, seed=3).keys(TEXT))
    assert sketcher.sketch(TEXT) == sketcher.sketch(TEXT.encode()) == expected
    assert list(sketcher.sketch_batch(iter([TEXT, ""]), threads=2)) == [
        expected,
        sketcher.sketch(""),
    ]
    stream = sketcher.stream()
    for letter in TEXT:
        stream.add(letter)
    assert stream.sketch() == expected
    assert pickle.loads(pickle.dumps(sketcher)).sketch(TEXT) == expected
    assert ts.TextSketcher.like(sketcher.sketch("")).sketch(TEXT) == expected


def test_one_text_is_no_batch():
    with pytest.raises(TypeError):
        ts.TextSketcher().sketch_batch(TEXT)


def test_the_program_stores_the_same_bytes(program, tmp_path):
    (tmp_path / "a.txt").write_text(TEXT, encoding="utf-8")
    program("sketch", tmp_path / "a.txt", "--shingle", 3, "--seed", 5, "-o", tmp_path / "a.tsk")
    stored = (tmp_path / "a.tsk").read_bytes()
    assert ts.TextSketcher(seed=5, width=3).sketch(TEXT).to_bytes() == stored
    assert ts.from_bytes(stored).to_bytes() == stored


def test_unlike_shingles_are_refused_even_after_a_pickle():
    three, five = (ts.TextSketcher(width=width).sketch_batch([TEXT]) for width in (3, 5))
    three = pickle.loads(pickle.dumps(three))
    assert three.label == three[0].label == "3-word shingles"
    for call in ts.jaccard, ts.merge:
        with pytest.raises(ts.UnlikeSketches, match="3-word shingles and 5-word shingles"):
            call(pickle.loads(pickle.dumps(three[0])), five[0])
    with pytest.raises(ts.UnlikeSketches):
        three + five


@pytest.mark.parametrize("sketcher", [ts.FastSketcher(), ts.PcsaSketcher(), ts.EntropySketcher()])
@pytest.mark.parametrize("label", ["lines", "shard 7"])
def test_loading_and_saving_keeps_any_label(sketcher, label):
    sketch = sketcher.sketch(range(9))
    stored = sketch.to_bytes(label)
    for loaded in ts.from_bytes(stored), type(sketch).from_bytes(stored):
        assert (loaded.label, loaded.to_bytes()) == (label, stored)
        assert pickle.loads(pickle.dumps(loaded)).to_bytes() == stored
    del loaded
    gc.collect()
    assert {sketcher.sketch([i]).label for i in range(50)} == {""}


@pytest.mark.parametrize("sketcher", [ts.MinHasher(16), ts.HyperLogLogSketcher(16)])
def test_a_batch_is_sliced_joined_and_stored(sketcher):
    batch = sketcher.sketch_batch([range(n) for n in range(7)])
    kind = type(batch)
    for rows in slice(2, 5), slice(None, None, -2), slice(5, 2), slice(-3, 99):
        assert list(batch[rows]) == list(batch)[rows]
    assert batch[:3] + batch[3:] == kind.join([batch[:1], batch[1], batch[2:]]) == batch
    assert kind.from_bytes(batch.to_bytes()) == batch
    with pytest.raises(ts.InvalidArgument, match="nothing to join"):
        kind.join([])


def test_a_shingler_keeps_its_symbols_when_pickled():
    shingler = pickle.loads(pickle.dumps(ts.Shingler(symbols=True)))
    assert shingler.keys("12 + 7").tolist() != shingler.keys("12 - 7").tolist()
    assert ts.Shingler().keys("12 + 7").tolist() == ts.Shingler().keys("12 - 7").tolist()


def test_an_index_is_made_for_a_text_sketcher():
    sketcher = ts.TextSketcher(width=2)
    assert ts.LshIndex(sketcher).plan == ts.LshPlan(sketcher) == ts.LshPlan(sketcher.sketcher)
    with pytest.raises(ts.UnlikeSketches):
        ts.LshIndex(sketcher).insert(0, ts.TextSketcher(width=3).sketch(TEXT))
