import pickle

import numpy as np
import pytest

import tabsketch as ts

FAMILIES = [*ts.Hash32.__subclasses__(), *ts.Hash64.__subclasses__()]


def test_every_family_but_aes_has_both_widths():
    narrow = {family.__name__.removesuffix("32") for family in ts.Hash32.__subclasses__()}
    wide = {family.__name__.removesuffix("64") for family in ts.Hash64.__subclasses__()}
    assert (len(narrow), wide) == (11, narrow | {"Aes"})


@pytest.mark.parametrize("family", FAMILIES)
def test_batches_equal_single_calls_and_survive_pickling(family):
    function = family(seed=42)
    dtype = np.uint32 if isinstance(function, ts.Hash32) else np.uint64
    keys = np.random.default_rng(1).integers(0, np.iinfo(dtype).max, 40_000, dtype)
    hashes = function(keys)
    assert hashes.dtype == dtype
    assert hashes.tolist() == [function(key) for key in keys.tolist()]
    assert np.array_equal(function(keys.tolist()), hashes)
    assert np.array_equal(pickle.loads(pickle.dumps(function))(keys), hashes)
    assert not np.array_equal(family(seed=43)(keys), hashes)
    assert np.array_equal(function(np.arange(9, dtype=np.uint32)), function(range(9)))


def test_options_take_effect():
    keys = range(1000)
    assert ts.MultiplyShift64(1, bits=4)(keys).max() == 15
    assert ts.CarterWegman32(1, range=10)(keys).max() == 9
    assert len(set(ts.Polynomial64(1, independence=1)(keys))) == 1
    short = ts.MixedTabulation32(1, derived_characters=2)
    assert pickle.loads(pickle.dumps(short))(7) == short(7) != ts.MixedTabulation32(1)(7)


def test_from_tables_is_figure_1_of_the_paper():
    tables = np.random.default_rng(1).integers(0, 2**64, (4, 256), np.uint64)
    function = pickle.loads(pickle.dumps(ts.TwistedTabulation32.from_tables(tables.ravel())))
    for key in (0, 0x12345678, 0xFFFFFFFF):
        low, middle, high, head = key.to_bytes(4, "little")
        tail = int(tables[0, low] ^ tables[1, middle] ^ tables[2, high])
        assert function(key) == (tail ^ int(tables[3, (head ^ tail) & 255])) >> 32


def test_keys_that_do_not_fit_are_refused():
    function = ts.SimpleTabulation32(seed=1)
    for keys in (2**32, -1, [1, 2**32], np.array([-1], np.int32)):
        with pytest.raises(ts.InvalidArgument, match="64-bit hash"):
            function(keys)
    with pytest.raises(TypeError, match="string_key"):
        function(["cat"])
