"""A Python program written against release 0.1: its names, keyword arguments and pickles."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import tabsketch as ts

HERE = Path(__file__).parent
STORED = HERE / "stored"
SEED = 42
MIXED = ts.HashFamily.MIXED_TABULATION


def hash_functions():
    options = {
        "SimpleTabulation": {"character_bits": 16},
        "TwistedTabulation": {"character_bits": 8},
        "MixedTabulation": {"character_bits": 8, "derived_characters": 2},
        "DoubleTabulation": {},
        "MultiplyShift": {"bits": 10},
        "MultiplyAddShift": {"bits": 10},
        "CarterWegman": {"range": 1000},
        "Polynomial": {"independence": 9},
    }
    functions = {
        family + width: getattr(ts, family + width)(seed=SEED, **keywords)
        for family, keywords in options.items()
        for width in ("32", "64")
    }
    words = [word * 0xD1342543DE82EF95 % 2**64 for word in range(1024)]
    return functions | {"tables32": ts.TwistedTabulation32.from_tables(words=words)}


def sketchers():
    common = {"size": 64, "seed": SEED}
    return {
        "fast": ts.FastSketcher(**common),
        "minhash": ts.MinHasher(**common),
        "oph": ts.OphSketcher(**common, hash=MIXED),
        "hll": ts.HyperLogLogSketcher(**common, hash=MIXED),
        "pcsa": ts.PcsaSketcher(**common, hash=ts.HashFamily.READY_MADE),
        "bottomk": ts.BottomKSketcher(**common, hash=ts.HashFamily.POLYNOMIAL, degree=7),
        "rarity": ts.RaritySketcher(**common, hash=MIXED, degree=0),
        "window": ts.WindowSketcher(**common, window=150, max_alpha=2, hash=MIXED, degree=0),
        "entropy": ts.EntropySketcher(**common, counter_size=16),
    }


def keys(begin=0, end=200):
    return ts.MixedTabulation64(1)(np.arange(begin, end, dtype=np.uint64))


def sketches():
    made = {name: sketcher.sketch(keys=keys()) for name, sketcher in sketchers().items()}
    bloom = ts.InvertibleBloomFilter(size=64, seed=SEED)
    bloom.insert(keys=range(12))
    bloom.erase(keys=[0, 1])
    return made | {
        "dense-oph": ts.densify(sketch=made["oph"], densification=ts.Densification.ROTATION),
        "b-bit": ts.BBitSignature(sketch=made["fast"], bits=4),
        "bloom": bloom,
    }


def documents():
    """Rows 0 and 2 are equal."""
    return sketchers()["fast"].sketch_batch([range(200), range(900, 999), range(200)])


def index():
    made = ts.LshIndex(sketcher=sketchers()["fast"], threshold=0.8, recall=0.95)
    made.insert(ids=[10, 11, 12], sketches=documents())
    made.metadata = b"mine"
    return made


def pickled_objects():
    """What stored/objects.pickle holds."""
    fast = sketchers()["fast"]
    values = {
        "batches": {n: s.sketch_batch([keys(), []]) for n, s in sketchers().items()},
        "sketches": sketches(),
        "index": index(),
        "plan": ts.LshPlan(fast, 0.7, 0.9, ts.LshScheme.SAMPLED, 20, 6),
        "records": [ts.Estimate(1, 0, 2), ts.Match(1, 0.5), ts.SimilarPair(1, 2, 0.5)],
        "listing": ts.BloomListing(inserted=[1], erased=[2], complete=True),
        "enums": [MIXED, ts.Densification.OPTIMAL, ts.ShingleUnit.WORD, ts.LshScheme.BANDING],
        "strings": fast.sketch(["one", "två", b"three"]),
        "integers": fast.sketch([-1, 2**64 - 2, 3]),
        "string key": ts.string_key(item="item", seed=SEED),
        "hashes": {n: f(keys=np.arange(50)).tolist() for n, f in hash_functions().items()},
    }
    return {
        "values": values,
        "sketchers": sketchers(),
        "hash functions": hash_functions(),
        "shingler": ts.Shingler(width=7, unit=ts.ShingleUnit.CHARACTER, seed=SEED),
    }


def test_pickles_open():
    then, now = pickle.loads((STORED / "objects.pickle").read_bytes()), pickled_objects()
    for name, value in then["values"].items():
        assert value == now["values"][name], name
    for name, sketcher in then["sketchers"].items():
        assert type(sketcher) is type(now["sketchers"][name])
        assert sketcher.sketch(keys()) == then["values"]["sketches"][name]
    for name, function in then["hash functions"].items():
        assert function(np.arange(50)).tolist() == then["values"]["hashes"][name]
        assert function(key=7) == then["values"]["hashes"][name][7]
        assert isinstance(function, ts.Hash32 if name.endswith("32") else ts.Hash64)
    text = "Some words to shingle"
    assert then["shingler"].keys(text=text).tolist() == now["shingler"].keys(text).tolist()


CLASSES = {
    "fast": "Aligned",
    "minhash": "Aligned",
    "oph": "Oph",
    "hll": "HyperLogLog",
    "pcsa": "Pcsa",
    "bottomk": "BottomK",
    "rarity": "Rarity",
    "window": "Window",
    "entropy": "Entropy",
}


@pytest.mark.parametrize("name", [*CLASSES, "dense-oph", "b-bit", "bloom"])
def test_stored_sketches_open(name):
    sketch, data = sketches()[name], (STORED / f"{name}.tsk").read_bytes()
    assert ts.from_bytes(data=data) == sketch == type(sketch).from_bytes(data=data)
    assert sketch.to_bytes() == data
    assert ts.from_bytes(sketch.to_bytes(label="own")) == sketch
    assert pickle.loads(pickle.dumps(sketch)) == sketch
    assert (sketch.size, sketch.seed, sketch.empty) == (64, SEED, False)


def test_what_the_program_stored_opens():
    text = (HERE / "inputs" / "a.txt").read_text(encoding="utf-8")
    fresh = ts.FastSketcher(seed=SEED).sketch(ts.Shingler(seed=SEED).keys(text))
    data = (STORED / "program-fast.tsk").read_bytes()
    assert ts.from_bytes(data) == fresh
    assert ts.jaccard(ts.from_bytes(data), fresh).value == 1
    assert fresh.to_bytes(label="5-word shingles") == data
    corpus = ts.LshIndex.from_bytes(data=(STORED / "program-index.tsk").read_bytes())
    assert [(pair.a, pair.b) for pair in corpus.pairs()] == [(0, 2), (1, 4)]


@pytest.mark.parametrize("name", CLASSES)
def test_sketcher(name):
    sketcher, sketch = sketchers()[name], sketches()[name]
    assert isinstance(sketcher, getattr(ts, CLASSES[name] + "Sketcher"))
    assert isinstance(sketch, getattr(ts, CLASSES[name] + "Sketch"))
    assert (sketcher.size, sketcher.seed) == (64, SEED)
    assert sketch.sketcher().sketch(keys().tolist()) == sketch
    assert type(sketcher)().seed == 0

    stream = sketcher.stream(start=sketcher.sketch(keys(0, 100)))
    stream.add(keys=keys(100, 200))
    assert isinstance(stream, getattr(ts, CLASSES[name] + "Stream"))
    assert stream.sketch() == sketch
    assert sketcher.stream().sketch().empty

    batch = sketcher.sketch_batch(keys=keys(), offsets=[0, 200, 200], threads=2)
    assert batch == sketcher.sketch_batch([keys(), []])
    assert (len(batch), batch[0], next(iter(batch))) == (2, sketch, sketch)
    if name in ("bottomk", "rarity", "window", "entropy"):
        assert isinstance(batch, list)
    else:
        assert isinstance(batch, getattr(ts, CLASSES[name] + "Batch"))
        assert np.array_equal(batch.slots, np.asarray(batch))
        assert np.array_equal(batch.slots[0], np.asarray(sketch))


def test_positional_arguments_keep_their_order():
    for name, arguments in {
        "fast": (),
        "minhash": (),
        "oph": (MIXED,),
        "hll": (MIXED,),
        "pcsa": (ts.HashFamily.READY_MADE,),
        "bottomk": (ts.HashFamily.POLYNOMIAL, 7),
        "rarity": (MIXED, 0),
        "window": (150, 2, MIXED, 0),
        "entropy": (16,),
    }.items():
        sketcher = type(sketchers()[name])(64, SEED, *arguments)
        assert sketcher.sketch_batch(keys(), [0, 200], 1)[0] == sketches()[name]
    shingler = ts.Shingler(7, ts.ShingleUnit.CHARACTER, SEED)
    assert shingler.keys(b"abcdefg")[0] == pickled_objects()["shingler"].keys("abcdefg")[0]


def test_arrays():
    made, batch = sketches(), documents()
    for name in ("fast", "dense-oph"):
        assert made[name].slots.dtype == np.uint32
        assert np.array_equal(made[name].slots, np.asarray(made[name]))
    for name, dtype in {"oph": "u4", "hll": "u1", "pcsa": "u8", "bottomk": "u8"}.items():
        assert made[name].entries.dtype == dtype
        assert np.array_equal(made[name].entries, np.asarray(made[name]))
    assert ts.AlignedBatch(sketcher=batch.sketcher(), slots=batch.slots) == batch
    assert ts.jaccard(query=batch[0], rows=batch).tolist() == [1, 0, 1]
    assert made["b-bit"].bits == 4
    assert len(ts.feature_indices(signature=made["b-bit"])) == 64
    assert ts.libsvm_features(signature=made["b-bit"]).count(":") == 64


def test_estimates():
    made = sketches()
    for name in ("fast", "minhash", "oph", "dense-oph", "bottomk", "window", "b-bit"):
        value, low, high = estimate = ts.jaccard(a=made[name], b=made[name])
        assert estimate == ts.Estimate(value=value, low=low, high=high)
        assert estimate.low <= estimate.value == 1 == estimate.high
    for name in ("fast", "minhash", "oph", "hll", "pcsa", "bottomk", "rarity"):
        halves = [sketchers()[name].sketch(half) for half in (keys(0, 100), keys(100, 200))]
        assert ts.merge(a=halves[0], b=halves[1]) == made[name]
    for name in ("hll", "pcsa", "bottomk"):
        assert 100 < ts.distinct_count(sketch=made[name]).value < 300
    both = {"a": made["bottomk"], "b": made["bottomk"]}
    assert ts.containment(**both).value == 1
    assert 100 < ts.intersection_size(**both).value < 300
    assert ts.difference_size(**both).value == 0
    for name in ("rarity", "window"):
        assert ts.rarity(sketch=made[name], alpha=1).value == 1
        assert isinstance(ts.bottom_k(sketch=made[name]), ts.BottomKSketch)
    assert 0.5 < ts.entropy(sketch=made["entropy"]).value <= 1
    assert isinstance(ts.densify(made["oph"]), ts.DenseOphSketch)


def test_bloom_filter():
    bloom = sketches()["bloom"]
    assert bloom.list() == ts.BloomListing(list(range(2, 12)), [], True)
    assert ts.subtract(a=ts.merge(a=bloom, b=bloom), b=bloom) == bloom


def test_plan():
    batch, scheme = documents(), ts.LshScheme.SAMPLED
    plan = ts.LshPlan(
        sketcher=batch.sketcher(), threshold=0.7, recall=0.9, scheme=scheme, bands=20, rows=6
    )
    assert (plan.threshold, plan.scheme, plan.bands, plan.rows) == (0.7, scheme, 20, 6)
    assert plan.recall() == plan.recall(similarity=0.7) > 0.8
    assert plan.sketcher().size == 64
    assert np.array_equal(plan.band_keys(sketch=batch[1]), plan.band_keys(sketches=batch)[1])


def test_index():
    made, batch = index(), documents()
    assert made == ts.LshIndex.from_bytes((STORED / "index.tsk").read_bytes())
    assert made == ts.LshIndex.from_bytes(made.to_bytes())
    other = ts.LshIndex(plan=made.plan)
    other.insert(id=99, sketch=batch[1])
    made.merge(other=other)
    assert (len(made), 99 in made, made.sketch(id=99)) == (4, True, batch[1])
    assert made.remove(id=99)
    assert (list(made.ids()), made.metadata) == ([10, 11, 12], b"mine")
    assert made.memory_usage() > 0
    match = ts.Match(id=11, jaccard=1.0)
    assert made.query(sketch=batch[1]) == made.candidates(sketch=batch[1]) == [match]
    assert made.top_k(sketch=batch[1], k=1) == [match]
    assert made.query_any(sketch=batch[1], j2=0.5) == match
    assert made.pairs(threads=2) == [ts.SimilarPair(a=10, b=12, jaccard=1.0)]
    assert not ts.separate(a=batch[0], b=batch[1], gamma=0.5, r=32)


def test_deduplication():
    batch = documents()
    pairs = ts.find_duplicates(sketches=batch, threshold=0.8, recall=0.95, crowd_limit=0)
    assert pairs == ts.find_duplicates(batch) == ts.cluster_pairs(pairs=pairs) == [(0, 2, 1.0)]
    deduplicator = ts.Deduplicator(plan=index().plan, crowd_limit=16)
    assert deduplicator.add(id=5, sketch=batch[0]) is None
    assert deduplicator.add(id=6, sketch=batch[2], similarity={5: 0.875}.get) == (5, 0.875)


def test_errors():
    assert issubclass(ts.Error, ValueError)
    for error, call in {
        ts.InvalidArgument: lambda: ts.FastSketcher(size=0),
        ts.UnlikeSketches: lambda: ts.jaccard(sketches()["fast"], sketches()["minhash"]),
        ts.FormatError: lambda: ts.from_bytes(b"not a sketch"),
    }.items():
        assert issubclass(error, ts.Error)
        with pytest.raises(error):
            call()


def test_cpu_and_the_remaining_names():
    assert ts.cpu_name()
    ts.force_variant(target="portable", strategy=ts.strategies_of(target="portable")[0])
    assert ts.active_target() == ts.usable_targets()[-1] == "portable"
    ts.force_variant("")
    assert all(hasattr(ts, name) for name in ("Keys", "Integers", "__version__"))


def test_dask():
    import dask.bag

    import tabsketch.dask as cluster

    def computed(value):
        return value.compute(scheduler="synchronous")

    fast = sketchers()["fast"]
    texts = dask.bag.from_sequence(["a b c d e f", "g h i", "A B C D E F"], npartitions=2)
    batches = cluster.sketch_partitions(documents=texts, sketcher=fast, shingler=ts.Shingler())
    assert [len(computed(batch)) for batch in batches] == [2, 1]
    for search in (cluster.similar_pairs, cluster.find_duplicates):
        assert computed(search(batches=batches, plan=ts.LshPlan(fast), shards=2)) == [(0, 2, 1.0)]
    items = dask.bag.from_sequence(range(200), npartitions=3)
    union = cluster.sketch_union(items=items, sketcher=fast, split_every=2)
    assert computed(union) == fast.sketch(range(200))
    count = cluster.distinct_count(items=items, sketcher=ts.BottomKSketcher())
    assert computed(count).value == 200
