"""A Python program written against release 0.2: the names, arguments and pickles that it added."""

import pickle
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import tabsketch as ts

HERE = Path(__file__).parent
STORED = HERE / "stored"
SCRIPTS = (HERE / "inputs" / "scripts.txt").read_text(encoding="utf-8")
CORPUS = (HERE / "inputs" / "corpus.txt").read_text(encoding="utf-8").splitlines()
PART = "flour water salt and a warm place"
SEED = 42
AES = ts.HashFamily.AES
CHARACTER = ts.ShingleUnit.CHARACTER
WEIGHTS = [0.5, 2, 0, 1.25]


def stored(name):
    return (STORED / f"{name}.tsk").read_bytes()


def text_sketchers():
    return {
        "text-default": ts.TextSketcher(),
        "text-words": ts.TextSketcher(
            size=64, seed=SEED, width=2, symbols=True, kind=ts.AlignedKind.MINHASH
        ),
        "text-characters": ts.TextSketcher(64, SEED, 3, CHARACTER, True, ts.AlignedKind.FAST, AES),
    }


def tools():
    """What has no ==, and so is compared by what use() gives."""
    hashes = [
        f"{scheme}Tabulation{bits}"
        for scheme in ("Permutation", "Tornado", "HighlyIndependent")
        for bits in (32, 64)
    ]
    search = ts.NeighborSearch(sets=10, j1=0.8, j2=0.3, success=0.9, seed=SEED, hash=AES)
    search.insert(keys=range(20))
    search.insert(range(50, 70))
    return {
        **{name: getattr(ts, name)(seed=SEED) for name in [*hashes, "Aes64"]},
        **text_sketchers(),
        "fast": ts.FastSketcher(16, SEED, ts.HashFamily.MIXED_TABULATION_16),
        "ull": ts.UltraLogLogSketcher(size=64, seed=SEED, hash=AES),
        "weighted": ts.WeightedSketcher(size=64, seed=SEED),
        "shingler": ts.Shingler(2, ts.ShingleUnit.WORD, SEED, symbols=True),
        "search": search,
    }


def use(tool):
    if isinstance(tool, ts.TextSketcher):
        return tool.sketch(text=SCRIPTS)
    if isinstance(tool, ts.WeightedSketcher):
        return tool.sketch(keys=range(4), weights=WEIGHTS)
    if isinstance(tool, ts.Shingler):
        return tool.keys(SCRIPTS).tolist()
    if isinstance(tool, ts.NeighborSearch):
        plan = tool.plan
        found = tool.query(keys=range(51, 70))
        return found, len(tool), plan.rows, plan.bands, plan.size, plan.repetitions
    return tool(np.arange(8)).tolist() if callable(tool) else tool.sketch(range(200))


def values():
    sketcher = ts.TextSketcher(size=16, seed=SEED, hash=AES)
    batch = sketcher.sketch_batch(texts=CORPUS, threads=2)
    index = ts.LshIndex(sketcher=sketcher, threshold=0.7)
    index.insert(range(len(CORPUS)), batch)
    ull = ts.UltraLogLogSketcher(16, SEED)
    return {
        "batch": batch,
        "ull batch": ull.sketch_batch([range(100), []]),
        "index": index,
        "oph plan": ts.LshPlan(ts.OphSketcher(64, SEED)),
        "labelled": ts.from_bytes(ull.sketch(range(9)).to_bytes(label="own")),
        "enums": [AES, ts.HashFamily.MIXED_TABULATION_16, ts.AlignedKind.MINHASH],
        "dedup": ts.dedup(CORPUS),
        "pairs": ts.dedup(texts=CORPUS, threshold=0.6, recall=0.99, pairs=True),
        "estimate": ts.dedup(CORPUS, 0.7, estimate=True, size=64, seed=SEED, hash=AES),
        "characters": ts.dedup(CORPUS, width=3, unit=CHARACTER, symbols=True),
        "against": ts.dedup(CORPUS[2:], against=CORPUS[:2]),
        "containment": ts.dedup(CORPUS, against=[PART], containment=0.8),
    }


def pickled_objects():
    """What stored/objects.pickle holds."""
    made = tools()
    return {"tools": made, "results": {n: use(t) for n, t in made.items()}, "values": values()}


@cache
def recorded():
    return pickle.loads((STORED / "objects.pickle").read_bytes())


def test_pickles_open():
    then, now = recorded(), pickled_objects()
    for name, tool in then["tools"].items():
        assert type(tool) is type(now["tools"][name]), name
        assert use(tool) == then["results"][name] == now["results"][name], name
    for name, value in then["values"].items():
        assert value == now["values"][name], name
    assert then["values"]["labelled"].label == "own"
    assert then["values"]["batch"].label == "5-word shingles"


def test_stored_sketches_open():
    ull = ts.UltraLogLogSketcher(64, SEED).sketch(range(200))
    dense = ts.aligned(sketch=ts.densify(ts.OphSketcher(64, SEED).sketch(range(40))))
    keys = ts.MixedTabulation64(1)(np.arange(1000))
    for name, sketch in {
        "ull": ull,
        "aligned-oph": dense,
        "b-bit": ts.BBitSignature(dense, 4),
        "weighted": ts.WeightedSketcher(64, SEED).sketch(dict(enumerate(WEIGHTS))),
        "fast-aes": ts.FastSketcher(64, SEED, hash=AES).sketch(keys),
        "fast-ready-made": ts.FastSketcher(64, SEED, ts.HashFamily.READY_MADE).sketch(keys),
    }.items():
        assert ts.from_bytes(stored(name)) == sketch, name
        assert sketch.to_bytes() == stored(name), name


def test_stored_searches_open():
    search = ts.NeighborSearch.from_bytes(data=stored("neighbor-search"))
    assert use(search) == recorded()["results"]["search"]
    assert search.to_bytes() == stored("neighbor-search")
    assert search.plan.success >= 0.9
    assert ts.NeighborSearch(10, 0.8, 0.3, 0.9, SEED, AES).plan.bands == search.plan.bands
    sketch = ts.TextSketcher(64, SEED, hash=AES).sketch(CORPUS[1])
    for name in ("index", "disk-index"):
        assert ts.LshIndex.from_bytes(stored(name)).query(sketch)[0] == (1, 1.0)


@pytest.mark.parametrize("name", ["text-default", "text-words", "text-characters"])
def test_text_sketcher(name):
    sketcher, sketch = text_sketchers()[name], ts.from_bytes(stored(name))
    assert sketcher.sketch(SCRIPTS.encode()).to_bytes() == stored(name)
    assert ts.TextSketcher.like(sketch=sketch).sketch(SCRIPTS) == sketch
    assert sketcher.sketcher.sketch(sketcher.shingler.keys(SCRIPTS)) == sketch
    assert (sketcher.size, sketcher.seed) == (sketch.size, sketch.seed)
    assert sketcher.label == sketch.label != ""
    stream = sketcher.stream()
    stream.add(piece=SCRIPTS[:7])
    stream.add(SCRIPTS[7:])
    assert isinstance(stream, ts.TextStream)
    assert stream.sketch() == sketcher.stream(start=sketch).sketch() == sketch


@pytest.mark.parametrize(
    ("name", "sketcher", "kind"),
    [
        ("fast", ts.FastSketcher, ts.AlignedBatch),
        ("oph", ts.OphSketcher, ts.OphBatch),
        ("hll", ts.HyperLogLogSketcher, ts.HyperLogLogBatch),
        ("pcsa", ts.PcsaSketcher, ts.PcsaBatch),
        ("ull", ts.UltraLogLogSketcher, ts.UltraLogLogBatch),
    ],
)
def test_batches(name, sketcher, kind):
    batch = kind.from_bytes(data=stored(f"batch-{name}"))
    assert batch[::2] == sketcher(16, SEED).sketch_batch([range(100), range(50, 150), range(7)])
    assert batch[:2] + batch[2:] == kind.join(parts=[batch[0], batch[1:]]) == batch
    assert batch.to_bytes() == stored(f"batch-{name}")


def test_ultraloglog():
    sketch = ts.UltraLogLogSketch.from_bytes(stored("ull"))
    stream = sketch.sketcher().stream()
    stream.add(range(100))
    assert isinstance(stream, ts.UltraLogLogStream)
    assert ts.merge(stream.sketch(), sketch.sketcher().sketch(range(100, 200))) == sketch
    assert ts.hyperloglog(sketch=sketch) == ts.HyperLogLogSketcher(64, SEED).sketch(range(200))
    assert 150 < ts.distinct_count(sketch).value < 250
    assert sketch.entries.dtype == np.uint8


def test_weighted_batch():
    batch = ts.WeightedSketcher(64, SEED).sketch_batch(
        keys=range(4), offsets=[0, 4], threads=2, weights=WEIGHTS
    )
    assert list(batch) == [ts.from_bytes(stored("weighted"))]


def test_scipy_matrix():
    matrix = pytest.importorskip("scipy.sparse").csr_matrix([WEIGHTS])
    assert ts.WeightedSketcher(64, SEED).sketch_batch(matrix)[0].to_bytes() == stored("weighted")


def test_dedup_resources(tmp_path):
    steps = []
    found = ts.dedup(
        iter(CORPUS),
        crowd_limit=4,
        threads=2,
        memory="64M",
        temp_dir=tmp_path,
        progress=lambda step, share: steps.append(step),
    )
    assert found == ts.dedup(CORPUS, memory=64 << 20) == recorded()["values"]["dedup"]
    assert steps


def test_remaining_names():
    assert issubclass(ts.StorageError, ts.Error) and issubclass(ts.StorageError, OSError)
    assert hasattr(ts, "Texts") and hasattr(ts, "NeighborPlan")


@pytest.mark.parametrize("column", ["pyarrow.array", "pandas.Series", "polars.Series"])
def test_columns(column):
    module, name = column.split(".")
    make = getattr(pytest.importorskip(module), name)
    then, fast = recorded()["values"], ts.FastSketcher()
    assert ts.dedup(make([*CORPUS, None])) == then["dedup"]
    assert ts.TextSketcher(16, SEED, hash=AES).sketch_batch(make(CORPUS)) == then["batch"]
    assert fast.sketch(make(["a", None, "b"])) == fast.sketch(["a", "b"])
    assert fast.sketch_batch(make([[1, 2], [3]])) == fast.sketch_batch([[1, 2], [3]])


def test_parquet(tmp_path):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    from tabsketch import parquet

    source, other = tmp_path / "source.parquet", tmp_path / "other.parquet"
    pq.write_table(pa.table({"body": CORPUS}), source)
    pq.write_table(pa.table({"part": [PART]}), other)
    expected = recorded()["values"]["containment"]
    kept = [text for row, text in enumerate(CORPUS) if all(row != pair.b for pair in expected)]

    options = {"against": other, "against_column": "part", "containment": 0.8}
    summary = parquet.dedup(source=source, destination=tmp_path / "a", column="body", **options)
    files, skipped, rows, duplicates = summary
    assert summary == parquet.Summary(files=files, skipped=skipped, rows=rows, duplicates=expected)
    assert (files, skipped, rows, duplicates) == ([source], [], len(CORPUS), expected)

    flags = (
        "--column body --threshold 0.8 --recall 0.99 --crowd-limit 4 --against other.parquet "
        "--against-column part --containment 0.8 --width 5 --symbols --seed 1 --threads 1 "
        "--memory 64M --temp-dir ."
    )
    command = [sys.executable, "-m", "tabsketch.parquet", source, "b", *flags.split()]
    subprocess.run(command, cwd=tmp_path, check=True)
    for name in "ab":
        assert pq.read_table(tmp_path / name)["body"].to_pylist() == kept


def test_dask():
    dask, bag = pytest.importorskip("dask"), pytest.importorskip("dask.bag")
    frames, pandas = pytest.importorskip("dask.dataframe"), pytest.importorskip("pandas")
    import tabsketch.dask as cluster

    def computed(*lazy):
        return dask.compute(*lazy, scheduler="synchronous")

    then = recorded()["values"]
    kept = [text for row, text in enumerate(CORPUS) if all(row != p.b for p in then["dedup"])]
    texts = bag.from_sequence(CORPUS, npartitions=2)
    result = cluster.dedup(documents=texts, threshold=0.8, recall=0.99, crowd_limit=4, shards=2)
    assert isinstance(result, cluster.Deduplicated)
    assert computed(*result) == (kept, then["dedup"])

    frame = frames.from_pandas(pandas.DataFrame({"body": CORPUS}), npartitions=2)
    result = cluster.dedup(frame, column="body", width=5)
    rows, duplicates = computed(result.kept, result.duplicates)
    assert rows["body"].tolist() == kept
    assert list(duplicates[["a", "b", "jaccard"]].itertuples(index=False)) == then["dedup"]

    batches = cluster.sketch_partitions(frame["body"], ts.TextSketcher(16, SEED, hash=AES))
    assert ts.AlignedBatch.join(computed(*batches)) == then["batch"]
