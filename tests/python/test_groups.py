"""Grouped sketches, and the compact stored form."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tabsketch as ts

SKETCHERS = [
    ts.HyperLogLogSketcher(256, seed=1),
    ts.UltraLogLogSketcher(256, seed=2, hash=ts.HashFamily.AES_CMAC),
    ts.FastSketcher(32, seed=3, hash=ts.HashFamily.AES_CMAC),
    ts.MinHasher(32, seed=4),
]
each_sketcher = pytest.mark.parametrize("sketcher", SKETCHERS, ids=lambda s: type(s).__name__)


def chunked(values):
    return pa.chunked_array([pa.array(values)[:3], pa.array(values)[3:]])


CONTAINERS = [list, pa.array, chunked, pd.Series, pl.Series]


@each_sketcher
@pytest.mark.parametrize("value_of", [int, str, lambda n: n / 4], ids=["int", "str", "float"])
def test_a_group_is_the_sketch_of_its_keys_however_the_rows_come(sketcher, value_of):
    rng = np.random.default_rng(1)
    rows, count = 20_000, 300
    groups = (count * rng.random(rows) ** 6).astype(int)  # From no rows to thousands.
    keys = [None if n % 9 == 0 else value_of(n) for n in rng.integers(-999, 999, rows).tolist()]
    expected = [
        sketcher.sketch([keys[row] for row in np.flatnonzero(groups == group)])
        for group in range(groups.max() + 1)
    ]

    whole, renumbered = sketcher.grouped(), sketcher.grouped()
    order = rng.permutation(len(expected))
    cuts = np.sort(rng.integers(0, rows, 14))
    for step, part in enumerate(np.split(rng.permutation(rows), cuts)):
        make = CONTAINERS[step % len(CONTAINERS)]
        values = make([keys[row] for row in part])
        if step % 3 == 0:
            whole.add(make(groups[part].tolist()), values)
        elif step % 3 == 1:
            renumbered.add(order[groups[part]].astype(np.uint16), values)
        else:
            other = sketcher.grouped()
            other.add(groups[part].astype(np.int32), values)
            whole.merge(pickle.loads(pickle.dumps(other)))
    whole.merge(renumbered, np.argsort(order)[: len(renumbered)])

    assert list(whole) == list(whole.batch(threads=2)) == expected
    assert (len(whole), whole[-1]) == (len(expected), expected[-1])
    assert type(whole).from_bytes(whole.to_bytes()) == whole != renumbered
    if not isinstance(sketcher, ts.AlignedSketcher):
        counts = [ts.distinct_count(sketch).value for sketch in expected]
        assert whole.distinct_counts().tolist() == counts


@each_sketcher
def test_a_loaded_grouped_sketch_keys_strings_as_before(sketcher):
    grouped = pickle.loads(pickle.dumps(sketcher.grouped()))
    grouped.add([1], ["word"])
    assert list(grouped) == [sketcher.sketch([]), sketcher.sketch(["word"])]


@pytest.mark.parametrize(
    ("groups", "error", "cause"),
    [
        ([0, -1], ts.InvalidArgument, "row 1 is -1"),
        (np.array([0, 2**40]), ts.InvalidArgument, "from 0 to 134217727"),
        ([0, None], ts.InvalidArgument, "row 1 of the group numbers"),
        ([0], ts.InvalidArgument, "length"),
        ([0, 0.5], TypeError, "integers"),
        (["a", "b"], TypeError, "factorize"),
    ],
)
def test_bad_group_numbers_name_the_cause_and_add_nothing(groups, error, cause):
    grouped, other = SKETCHERS[0].grouped(), SKETCHERS[0].grouped()
    other.add([0, 1], [5, 6])
    with pytest.raises(error, match=cause):
        grouped.add(groups, [5, 6])
    with pytest.raises(error, match=cause):
        grouped.merge(other, groups)
    with pytest.raises(IndexError):
        grouped[0]


def test_unlike_groups_do_not_mix():
    grouped = SKETCHERS[0].grouped()
    with pytest.raises(ts.UnlikeSketches, match="seed"):
        grouped.merge(ts.HyperLogLogSketcher(256, seed=9).grouped())
    with pytest.raises(ts.FormatError, match="hll"):
        ts.GroupedUltraLogLog.from_bytes(grouped.to_bytes())


def test_threads_may_add_and_merge_in_both_directions():
    sketcher = SKETCHERS[0]
    pair = sketcher.grouped(), sketcher.grouped()
    keys = np.arange(200_000)

    def work(step):
        own, other = pair[step % 2], pair[1 - step % 2]
        own.add(keys[step::20] % 50, keys[step::20])
        own.merge(other)
        own.merge(own)
        return own == other

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(20)))
    pair[0].merge(pair[1])
    assert list(pair[0]) == [sketcher.sketch(keys[group::50]) for group in range(50)]


@pytest.mark.parametrize("kind", [ts.HyperLogLogSketcher, ts.UltraLogLogSketcher, ts.PcsaSketcher])
@pytest.mark.parametrize("count", [0, 100, 1_000_000])
def test_a_compact_counter_is_shorter_and_opens_as_any_other(kind, count):
    sketch = kind(4096).sketch(np.arange(count))
    compact = sketch.to_bytes("own", compact=True)
    assert len(compact) < len(sketch.to_bytes())
    assert ts.from_bytes(compact) == type(sketch).from_bytes(compact) == sketch
    assert ts.from_bytes(compact).to_bytes(compact=True) == compact


def test_only_counters_have_a_compact_form():
    with pytest.raises(ts.InvalidArgument, match="compact"):
        ts.FastSketcher().sketch([]).to_bytes(compact=True)


def test_the_fixtures_of_the_cpp_library_open(root):
    folder = root / "tests" / "fixtures" / "compact"
    for name, kind in ("grouped", ts.GroupedHyperLogLog), ("grouped-fast", ts.GroupedAlignedSketch):
        data = (folder / f"{name}.tsk").read_bytes()
        assert kind.from_bytes(data).to_bytes() == data
    for name in "hll-listed", "ull-packed", "pcsa-packed":
        data = (folder / f"{name}.tsk").read_bytes()
        assert ts.from_bytes(data).to_bytes(compact=True) == data


def test_a_saturated_counter_says_so():
    sketcher = ts.HyperLogLogSketcher(hash=ts.HashFamily.READY_MADE)
    groups = sketcher.grouped()
    groups.add([0] * 100_000, range(100_000))
    for count in [groups.distinct_counts, lambda: ts.distinct_count(groups[0])]:
        with pytest.warns(RuntimeWarning, match="saturated"):
            count()
