"""Weighted sets, UltraLogLog, aligned one-permutation sketches and the paper's search."""

import pickle

import numpy as np
import pytest
from scipy import sparse

import tabsketch as ts


def test_weighted_similarity_from_arrays_or_a_dict():
    sketcher = pickle.loads(pickle.dumps(ts.WeightedSketcher(4096, 1)))
    a = sketcher.sketch(["x", "y", "z"], [1, 2, 0])
    assert a == sketcher.sketch({"y": 2.0, "x": 1})
    b = sketcher.sketch(["x", "y", "z"], np.array([2, 1, 1], dtype=np.float32))
    assert ts.jaccard(a, b).value == pytest.approx(0.4, abs=4 * (0.24 / 4096) ** 0.5)


@pytest.mark.parametrize(
    "weights", [[1, -1], [1, np.inf], [1, np.nan], [1, None], np.ma.array([1, 2], mask=[0, 1]), [1]]
)
def test_bad_weights_are_refused(weights):
    with pytest.raises(ts.InvalidArgument, match="weight"):
        ts.WeightedSketcher().sketch([5, 6], weights)


def test_weights_cannot_be_left_out():
    with pytest.raises(TypeError, match="weights"):
        ts.WeightedSketcher().sketch([5, 6])
    with pytest.raises(TypeError, match="sparse matrix"):
        ts.WeightedSketcher().sketch_batch(np.ones((2, 3), dtype=int))


def test_the_rows_of_a_sparse_matrix():
    sketcher = ts.WeightedSketcher(64)
    # Row 0 holds column 2 twice, which to SciPy means their sum.
    matrix = sparse.csr_array(([1.0, 2, 3, 4], [2, 2, 7, 1], [0, 3, 3, 4]), shape=(3, 9))
    expected = [sketcher.sketch(row) for row in ({2: 3, 7: 3}, {}, {1: 4})]
    assert list(sketcher.sketch_batch(matrix, threads=2)) == expected
    assert matrix.nnz == 4
    assert list(sketcher.sketch_batch(matrix.tocsc())) == expected
    batch = sketcher.sketch_batch([2, 7, 1], [0, 2, 2, 3], weights=[3, 3, 4])
    index = ts.LshIndex(sketcher)
    index.insert(range(3), batch)
    assert index.query(expected[2]) == [(2, 1.0)]


def test_ultraloglog_in_python_and_in_the_program(program, tmp_path):
    items = [f"item {n}" for n in range(5000)]
    sketch = ts.UltraLogLogSketcher(1024, 3).sketch(items)
    assert ts.distinct_count(sketch).value == pytest.approx(5000, rel=4 * 0.761 / 32)
    assert ts.hyperloglog(ts.merge(sketch, sketch)) == ts.HyperLogLogSketcher(1024, 3).sketch(items)

    lines, stored = tmp_path / "items.txt", tmp_path / "items.tsk"
    lines.write_text("\n".join(items))
    options = "--input", "lines", "--sketch", "ull", "--size", 1024, "--seed", 3
    program("sketch", lines, *options, "-o", stored)
    assert ts.from_bytes(stored.read_bytes()) == sketch
    counted = f"{ts.distinct_count(sketch).value:.0f} distinct lines"
    assert program("count", lines, *options).startswith(counted)
    assert program("count", stored).startswith(counted)


def test_densified_sketches_are_searched_and_cut():
    sketcher = ts.OphSketcher(64)
    sketch = ts.aligned(ts.densify(sketcher.sketch(range(20))))
    index = ts.LshIndex(sketcher)
    index.insert(7, sketch)
    assert index.query(sketch) == [(7, 1.0)]
    assert len(ts.feature_indices(ts.BBitSignature(sketch, 2))) == 64


def test_the_papers_search():
    search = ts.NeighborSearch(sets=100, success=0.999)
    assert (search.plan.rows, search.plan.bands, search.plan.size) == (6, 4, 18)
    assert [search.insert(range(n, n + 90)) for n in (500, 0)] == [0, 1]
    assert pickle.loads(pickle.dumps(search)).query(range(100)) == (1, 0.9)
    assert search.query(range(1000, 1100)) is None


def test_separate_rejects_equal_sketches_where_its_help_says():
    sketch = ts.FastSketcher(256).sketch(range(9))
    assert [ts.separate(sketch, sketch, 0.5, r) for r in (8, 9)] == [False, True]
    assert "even for equal sketches" in ts.separate.__doc__
