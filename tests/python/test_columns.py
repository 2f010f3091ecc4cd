"""Columns of Arrow, pandas, Polars and NumPy give what the same values in a list do."""

import datetime
import decimal
import gc
import json
import pathlib
import random
import struct
import subprocess
import sys
import uuid

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from test_specification import SEED, word
from test_specification_families import cipher

import tabsketch as ts

SKETCHER = ts.FastSketcher(size=128, seed=42)
# Its sketch lists every key with its count, so that no wrong key goes unnoticed.
EXACT = ts.RaritySketcher(size=4096, seed=42)
TEXTS = ts.TextSketcher(seed=42, width=1)

STRING_TYPES = [pa.string(), pa.large_string(), pa.string_view()]
BINARY_TYPES = [pa.binary(), pa.large_binary(), pa.binary_view()]
INTEGER_TYPES = [
    getattr(pa, f"{sign}int{bits}")() for sign in ("", "u") for bits in (8, 16, 32, 64)
]
LIST_TYPES = [pa.list_, pa.large_list, pa.list_view, pa.large_list_view]


class OnlyArray:
    """Offers the Arrow interface and nothing else, so no test can pass by iterating."""

    def __init__(self, array):
        self._array = array

    def __arrow_c_array__(self, requested_schema=None):
        return self._array.__arrow_c_array__()


class OnlyStream:
    def __init__(self, stream):
        self._stream = stream

    def __arrow_c_stream__(self, requested_schema=None):
        return self._stream.__arrow_c_stream__()


def values_of(kind, count, nulls):
    rng = random.Random(count)
    if pa.types.is_integer(kind):
        limits = np.iinfo(kind.to_pandas_dtype())
        values = [rng.randint(int(limits.min), int(limits.max)) for _ in range(count)]
    else:
        values = ["".join(rng.choices("abc é日", k=rng.randrange(20))) for _ in range(count)]
    return [None if rng.random() < nulls else value for value in values]


def present(values):
    return [value for value in values or [] if value is not None]


def layouts(array):
    """The array, slices of it, and streams of them, each with its values."""
    for part in [array, array[3:], array[9:-5], array[4:4]]:
        yield OnlyArray(part), part.to_pylist()
        chunks = [part[:0], part[:7], part[7:7], part[7:300], part[300:], part[:0]]
        yield OnlyStream(pa.chunked_array(chunks)), part.to_pylist()
    yield OnlyStream(pa.chunked_array([], array.type)), []


@pytest.mark.parametrize("nulls", [0, 0.2, 1])
@pytest.mark.parametrize("kind", STRING_TYPES + BINARY_TYPES + INTEGER_TYPES, ids=str)
def test_an_arrow_column_is_its_values_less_the_nulls(kind, nulls):
    array = pa.array(values_of(kind, 700, nulls), kind)
    indices = pa.array([None, *range(699, -1, -2), 5, 5], pa.uint16())
    ends = pa.array(np.cumsum(np.arange(700) % 4 + 1), pa.int16())
    record = pa.StructArray.from_arrays([array], ["only"], mask=pa.array(np.arange(700) % 9 == 0))
    for column, values in [
        *layouts(array),
        *layouts(pa.DictionaryArray.from_arrays(indices, array)),
        *layouts(pa.RunEndEncodedArray.from_arrays(ends, array)),
        *layouts(pa.ExtensionArray.from_storage(pa.opaque(kind, "name", "vendor"), array)),
    ]:
        assert EXACT.sketch(column) == EXACT.sketch(present(values))
        stream = EXACT.stream()
        stream.add(column)
        assert stream.sketch() == EXACT.sketch(present(values))
    for column, rows in layouts(record):
        assert EXACT.sketch(column) == EXACT.sketch(present([row and row["only"] for row in rows]))


@pytest.mark.parametrize("nulls", [0, 0.2])
@pytest.mark.parametrize(
    "kind", [*STRING_TYPES, pa.int8(), pa.int32(), pa.uint32(), pa.int64()], ids=str
)
@pytest.mark.parametrize("list_type", LIST_TYPES, ids=lambda list_type: list_type.__name__)
def test_an_arrow_column_of_lists_is_a_batch_of_sets(list_type, kind, nulls):
    items, rng = iter(values_of(kind, 4000, nulls)), random.Random(1)
    sets = [[next(items) for _ in range(rng.randrange(9))] for _ in range(400)]
    sets = [None if rng.random() < nulls else keys for keys in sets]
    for column, values in layouts(pa.array(sets, list_type(kind))):
        assert EXACT.sketch_batch(column) == [EXACT.sketch(present(keys)) for keys in values]


@pytest.mark.parametrize(
    "array",
    [
        pa.array([[n, n + 1] if n % 5 else None for n in range(30)], pa.list_(pa.int64(), 2)),
        pa.array([[b"%3d" % n] for n in range(30)], pa.list_(pa.binary(3))),
        pa.array(
            [[str(n), "x"] for n in range(30)], pa.list_(pa.dictionary(pa.int8(), pa.string()))
        ),
        pa.ListViewArray.from_arrays(range(29, -1, -1), [3] * 30, pa.array(range(100))[50:]),
        # The null lists have items, which belong to no set.
        pa.ListArray.from_arrays(range(31), range(30), mask=pa.array(np.arange(30) % 4 == 0)),
        pa.array([[None], []] * 15),
        pa.nulls(30),
    ],
    ids=lambda array: str(array.type),
)
def test_the_rarer_layouts_of_lists(array):
    for column, values in layouts(array):
        assert EXACT.sketch_batch(column) == [EXACT.sketch(present(keys)) for keys in values]


def test_columns_of_many_blocks():
    words = [f"word {number}" for number in range(300_000)]
    counter = ts.HyperLogLogSketcher(size=1 << 16)
    for items in [words, list(range(-150_000, 150_000))]:
        column = pa.chunked_array([items[:200_000], items[200_000:]])
        assert counter.sketch(column) == counter.sketch(iter(items))
        assert counter.sketch(items) == counter.sketch(iter(items))
        sets = [items[start : start + 30] for start in range(0, len(items), 30)]
        expected = list(map(SKETCHER.sketch, sets))
        assert list(SKETCHER.sketch_batch(pa.array(sets), threads=2)) == expected
        assert list(SKETCHER.sketch_batch(sets)) == expected


WORDS = ["a", None, "a string of more than twelve bytes", "naïve", "", "a"]
NUMBERS = [5, None, -7, 2**40, 5]


@pytest.mark.parametrize(
    ("column", "values"),
    [
        *(
            (pd.Series(WORDS, dtype=t), WORDS)
            for t in [object, "str", "string[python]", "category"]
        ),
        *((pd.Series(NUMBERS, dtype=t), NUMBERS) for t in [object, "Int64", "int64[pyarrow]"]),
        (pd.Series([1, "a", b"b", None]), [1, "a", b"b"]),
        (pd.Series([1, 2, 3], index=[7, 8, 9])[::2], [1, 3]),
        (pd.Series([True, False]), [1, 0]),
        (pd.Index(WORDS), WORDS),
        (pd.RangeIndex(3), [0, 1, 2]),
        (pd.array(NUMBERS), NUMBERS),
        (pl.Series(WORDS), WORDS),
        (pl.Series(WORDS)[2:], WORDS[2:]),
        (pl.concat([pl.Series(WORDS)] * 2, rechunk=False), WORDS * 2),
        (pl.Series(WORDS, dtype=pl.Categorical), WORDS),
        (pl.Series(["b", "b"], dtype=pl.Enum(["a", "b"])), ["b", "b"]),
        (pl.Series(NUMBERS), NUMBERS),
        (pl.Series([5, -7], dtype=pl.Int128), [5, -7]),
        (pl.Series([5, "a"], dtype=pl.Object), [5, "a"]),
        (pa.array(["a", "b"]), ["a", "b"]),
        (list(pa.array(["a", "b"])), ["a", "b"]),
        (pa.array([["a", None, "b"]])[0], ["a", "b"]),
        (pa.table({"only": WORDS}).to_reader(), WORDS),
        (np.ma.array([1, 2, 99], mask=[0, 0, 1]), [1, 2]),
        (np.ma.array([99, 1, 99, 99, 2], np.uint8, mask=[1, 0, 1, 1, 0])[::-1], [2, 1]),
        (np.ma.array(["a", "b"], mask=[1, 0]), ["b"]),
        (np.ma.array([1, 2]), [1, 2]),
    ],
    ids=lambda value: f"{type(value).__name__} {getattr(value, 'dtype', '')}",
)
def test_each_librarys_columns(column, values):
    assert EXACT.sketch(column) == EXACT.sketch(present(values))


def float_key(value):
    """The rule of docs/columns.md."""
    if value != value:
        return 0x7FF8000000000000
    if -(2**63) <= value < 2**64 and value == int(value):
        return int(value)
    return int.from_bytes(struct.pack("<d", value), "little")


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
def test_a_float_has_one_key_in_every_container(dtype):
    random_bits = np.random.default_rng(1).integers(0, 256, 4000, np.uint8).view(dtype)
    floats = np.array([*random_bits, 0, -0.0, 3, -3, 0.5, np.inf, -np.inf, np.nan], dtype)
    expected = EXACT.sketch(map(float_key, floats.tolist()))
    swapped = floats.astype(floats.dtype.newbyteorder())
    for column in floats, floats[::-1], swapped, list(floats), floats.tolist(), pa.array(floats):
        assert EXACT.sketch(column) == expected
    stream = EXACT.stream()
    for value in floats:
        stream.add(value)
    assert stream.sketch() == expected
    assert ts.Aes64(1)(floats).tolist() == [ts.Aes64(1)(value) for value in floats]
    # To pandas, NaN is a missing value.
    assert EXACT.sketch(pd.Series(floats)) == EXACT.sketch(floats[~np.isnan(floats)])


INSTANTS = np.array(["2020-01-01", "NaT", "1960-01-01"], "datetime64[us]")
MICROSECONDS = [1577836800 * 10**6, None, -315619200 * 10**6]
DAYS = [18262, None, -3653]
TRUTHS = [True, None, False]


class Tagged(pa.ExtensionType):
    """Its Python values are not those of its storage."""

    class Scalar(pa.ExtensionScalar):
        def as_py(self, **options):
            return self.value and f"#{self.value}"

    def __init__(self):
        super().__init__(pa.int8(), "test.tagged")

    def __arrow_ext_serialize__(self):
        return b""

    @classmethod
    def __arrow_ext_deserialize__(cls, storage, serialized):
        return cls()

    def __arrow_ext_scalar_class__(self):
        return self.Scalar


@pytest.mark.parametrize(
    ("column", "values"),
    [
        (pd.Series(NUMBERS), NUMBERS),
        (pd.Series(NUMBERS, dtype="Float64"), NUMBERS),
        (pd.Series(NUMBERS, dtype="Int64").tolist(), NUMBERS),
        (list(pa.array(NUMBERS)), NUMBERS),
        (pl.Series(NUMBERS, dtype=pl.Float32), NUMBERS),
        (pl.Series(NUMBERS, dtype=pl.Int128), NUMBERS),
        (pa.chunked_array([NUMBERS[:2], NUMBERS[2:]]), NUMBERS),
        (INSTANTS, MICROSECONDS),
        (np.ma.array(INSTANTS, mask=[1, 0, 0]), [None, *MICROSECONDS[1:]]),
        (INSTANTS - np.datetime64(0, "us"), MICROSECONDS),
        (pd.Series(INSTANTS), MICROSECONDS),
        (pd.DatetimeIndex(INSTANTS, tz="UTC").tz_convert("Asia/Tokyo"), MICROSECONDS),
        (pa.array(INSTANTS), MICROSECONDS),
        (pl.Series(INSTANTS), MICROSECONDS),
        (INSTANTS.astype("datetime64[D]"), DAYS),
        (pl.Series(INSTANTS).dt.date(), DAYS),
        (pd.Series(INSTANTS).dt.to_period("D"), DAYS),
        (pa.array(pd.Series(INSTANTS).dt.to_period("D")), DAYS),
        (pa.array([datetime.time(0, 1), None], pa.time32("s")), [60, None]),
        (np.array([True, False]), [1, 0]),
        (list(np.array([True, False])), [1, 0]),
        (pd.array(TRUTHS), TRUTHS),
        (pa.array([False] * 9 + TRUTHS)[9:], TRUTHS),
        (pa.ExtensionArray.from_storage(pa.bool8(), pa.array([-3, None, 0], pa.int8())), TRUTHS),
        (pa.array([b"sixteen bytes ok", None], pa.uuid()), ["sixteen bytes ok", None]),
        (pa.ExtensionArray.from_storage(Tagged(), pa.array([1, None], pa.int8())), ["#1", None]),
        (pd.Series(WORDS), WORDS),
        (pl.Series(WORDS, dtype=pl.Categorical), WORDS),
    ],
    ids=lambda value: f"{type(value).__name__} {getattr(value, 'dtype', '')}",
)
def test_a_value_and_a_gap_are_the_same_in_every_container(column, values):
    assert EXACT.sketch(column) == EXACT.sketch(values) == EXACT.sketch(present(values))
    assert ts.row_keys([column]).tolist() == ts.row_keys([values]).tolist()


def test_row_keys_follow_their_specification():
    encrypt = cipher(lambda _, table, shape, i: word(19, table, shape, i))
    table = [[5, None, -7, None], ["a", "b", "", None], [0.5, 2.0, None, None]]
    expected = []
    for row in zip(*table, strict=True):
        a = b = 0
        for value in row:
            key = ts.AesCmac64(SEED)(value) if isinstance(value, str) else float_key(value or 0)
            a, b = encrypt(a ^ key % 2**64, b ^ (2 * len(row) + (value is None)))
        expected.append(a)
    for make in list, pa.array, pd.Series, pl.Series:
        keys = ts.row_keys([make(column * 9000) for column in table], seed=SEED)
        assert (keys.dtype, keys.tolist()) == (np.uint64, expected * 9000)


def test_row_keys_take_a_list_of_columns_of_one_length():
    assert "list of columns" in error_of(ts.row_keys, pd.DataFrame({"a": [1]}))
    assert "not their names" in error_of(ts.row_keys, ["a", "b"])
    for columns, cause in [([], "needs a column"), ([[1], [1, 2]], "column 1 has length 2")]:
        with pytest.raises(ts.InvalidArgument, match=cause):
            ts.row_keys(columns)


def test_ids_and_offsets_are_integers():
    index, batch = ts.LshIndex(SKETCHER), SKETCHER.sketch_batch([[1]])
    for floats in [0.5], np.array([0.5]), pa.chunked_array([[], [0.5]], pa.float64()):
        assert "ids must be integers" in error_of(index.insert, floats, batch)
        assert "offsets must be integers" in error_of(SKETCHER.sketch_batch, [1], floats)
    advice = "an id must be an int, such as a position in a list of names, not str"
    assert error_of(index.insert, "doc", batch[0]) == advice


@pytest.mark.parametrize(
    "column",
    [
        [[1, 2], None, [None, 3.0]],
        pl.Series([[1, 2], None, [3]]),
        pd.Series([[1, 2], None, np.array([3])]),
        pd.Series([[1, 2], None, [3]], dtype=pd.ArrowDtype(pa.list_(pa.int64()))),
        np.ma.array([[1, 2], [9, 9], [9, 3]], mask=[[0, 0], [1, 1], [1, 0]]),
        [pa.array([1, 2]), pl.Series([], dtype=pl.Int64), pd.Series([3])],
    ],
    ids=lambda column: type(column).__name__,
)
def test_each_librarys_columns_of_sets(column):
    assert EXACT.sketch_batch(column) == EXACT.sketch_batch([[1, 2], [], [3]])


@pytest.mark.parametrize(
    "column",
    [
        WORDS,
        np.array(WORDS),
        pd.Series(WORDS),
        pd.Series(WORDS).tolist(),
        pd.Series(WORDS, dtype="string").tolist(),
        pl.Series(WORDS),
        pl.Series(WORDS, dtype=pl.Categorical),
        pl.Series(WORDS, dtype=pl.Object),
        OnlyStream(pa.chunked_array([WORDS[:2], WORDS[2:]])),
        pa.table({"text": WORDS}).to_batches(max_chunksize=4),
        [pa.array(WORDS[:2], pa.string_view()), WORDS[2], pl.Series(WORDS[3:])],
    ],
    ids=lambda column: type(column).__name__,
)
def test_a_missing_text_keeps_its_row(column):
    assert list(TEXTS.sketch_batch(column)) == [TEXTS.sketch(text or "") for text in WORDS]


@pytest.mark.parametrize(
    "keys",
    [
        np.ma.array([9, 1, 9, 2, 3, 9], mask=[1, 0, 1, 0, 0, 1]),
        pa.array([None, 1, None, 2, 3, None]),
    ],
)
def test_offsets_count_the_missing_rows(keys):
    assert EXACT.sketch_batch(keys, [0, 3, 4, 6]) == EXACT.sketch_batch([[1], [2], [3]])
    with pytest.raises(ts.InvalidArgument, match="overrun"):
        EXACT.sketch_batch(keys, [0, 7])


@pytest.mark.parametrize("column", [np.ma.array([0, 9], mask=[0, 1]), pa.array([0, None])])
def test_where_each_row_counts_a_missing_one_is_an_error(column):
    for call in [
        ts.MixedTabulation64(1),
        lambda offsets: SKETCHER.sketch_batch([1], offsets),
        lambda ids: ts.LshIndex(SKETCHER).insert(ids, SKETCHER.sketch_batch([[1], [2]])),
    ]:
        with pytest.raises(ts.InvalidArgument, match=r"row 1 of the \w+ has no value"):
            call(column)


def error_of(call, *arguments):
    with pytest.raises(TypeError) as raised:
        call(*arguments)
    return str(raised.value)


def test_a_column_of_strings_is_no_batch_of_sets():
    words = ["listen", "silent"]
    expected = error_of(SKETCHER.sketch_batch, words)
    for column in [pa.array(words), pa.chunked_array([words]), list(pa.array(words))]:
        assert error_of(SKETCHER.sketch_batch, column) == expected
    for column in [pl.Series(words), pd.Series(words), pa.array(words).dictionary_encode()]:
        assert error_of(SKETCHER.sketch_batch, column) == expected
    assert error_of(SKETCHER.sketch, pa.scalar("listen")) == expected


@pytest.mark.parametrize(
    "make", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table, pa.record_batch]
)
def test_a_table_is_refused(make):
    table = make({"user": ["ann", "bob"]})
    for call in [SKETCHER.sketch, SKETCHER.sketch_batch, SKETCHER.stream().add, TEXTS.sketch_batch]:
        assert "pass one column" in error_of(call, table)


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ([uuid.uuid4()], "not UUID; pass str(item) or item.bytes"),
        ([datetime.date(2020, 1, 1)], "not datetime.date; pass item.isoformat()"),
        ([("a", 1)], "not tuple; row_keys()"),
        ([pathlib.Path("a")], "pass str(item) for a path"),
        ([decimal.Decimal(1)], "float(item)"),
        ([np.datetime64("2020-01-01")], "astype(numpy.int64)"),
        (pa.array([decimal.Decimal(1)]), "decimals of the format 'd:1,0'"),
        (OnlyArray(pa.array([(1, 2, 3)], pa.month_day_nano_interval())), "intervals"),
        (OnlyArray(pa.array([[("a", 1)]], pa.map_(pa.string(), pa.int8()))), "maps"),
        (pa.array([[1]]), "sketch_batch()"),
        (pa.table({"a": [1], "b": [2]}).to_reader(), "select one column"),
    ],
)
def test_what_has_no_one_right_key_is_refused_with_advice(keys, advice):
    assert advice in error_of(SKETCHER.sketch, keys)


def test_a_damaged_column_or_a_failing_stream_is_an_error():
    damaged = pa.DictionaryArray.from_arrays([0, 2], ["a", "b"], safe=False)
    with pytest.raises(ts.InvalidArgument, match="outside its dictionary"):
        SKETCHER.sketch(damaged)

    def batches():
        yield pa.record_batch({"n": [1]})
        raise OSError("the disk is gone")

    with pytest.raises(ts.Error, match="the disk is gone"):
        SKETCHER.sketch(pa.RecordBatchReader.from_batches(pa.schema({"n": pa.int64()}), batches()))


def test_arrow_memory_is_released_after_success_and_after_an_error():
    gc.collect()
    before = pa.total_allocated_bytes()
    column = pa.chunked_array([["a"] * 1000, ["b"] * 1000])
    assert pa.total_allocated_bytes() > before
    SKETCHER.sketch(column)
    SKETCHER.sketch(column.chunk(0))
    ts.dedup(column)
    error_of(SKETCHER.sketch_batch, column.chunk(0))
    del column
    gc.collect()  # The error's traceback holds the argument.
    assert pa.total_allocated_bytes() == before


def run(script):
    subprocess.run([sys.executable, "-c", script], check=True)


def test_arrow_columns_are_not_copied():
    # Untouched zero pages take no memory, while a copy of them would take 256 MiB.
    run("""
import numpy as np, pyarrow as pa, tabsketch as ts
from resource import RUSAGE_SELF, getrusage
zeros, sketcher = pa.array(np.zeros(1 << 25, np.int64)), ts.FastSketcher()
strings = pa.LargeStringArray.from_buffers(len(zeros) - 1, zeros.buffers()[1], pa.py_buffer(b""))
lists = pa.ListArray.from_arrays([0, len(zeros)], zeros)
before = getrusage(RUSAGE_SELF).ru_maxrss
assert sketcher.sketch(pa.chunked_array([zeros[:9], zeros[9:]])) == sketcher.sketch([0])
assert sketcher.sketch_batch(lists)[0] == sketcher.sketch([0])
assert sketcher.sketch(strings) == sketcher.sketch([""])
assert getrusage(RUSAGE_SELF).ru_maxrss - before < 64 * 1024
""")


def test_pyarrow_is_not_needed():
    run("""
import sys
sys.modules["pyarrow"] = None
import pandas as pd, polars as pl, tabsketch as ts
for library in (pd, pl):
    assert ts.FastSketcher().sketch(library.Series(["a", None])) == ts.FastSketcher().sketch(["a"])
    assert ts.dedup(library.Series(["a b", None, "A b"])) == [(0, 2, 1)]
""")


@pytest.mark.parametrize("text", ["a \ud835 b", "a\udc80b c\ud835", "\ud835\udc00 \ud835\ud835x"])
def test_half_a_surrogate_pair_is_read_as_the_program_reads_it(text, program, tmp_path):
    (tmp_path / "one.jsonl").write_text(json.dumps({"text": text}) + "\n")
    program("sketch", tmp_path / "one.jsonl", "-o", tmp_path / "one.tsk")
    expected = ts.from_bytes((tmp_path / "one.tsk").read_bytes())
    assert ts.FastSketcher().sketch(ts.Shingler().keys(text)) == expected
    assert ts.TextSketcher().sketch(text) == ts.TextSketcher().sketch_batch([text])[0] == expected


def test_half_a_surrogate_pair_in_an_item_is_the_replacement_character():
    assert EXACT.sketch(["x", "a\ud835", "é"]) == EXACT.sketch(["x", "a\ufffd", "é"])


@pytest.mark.parametrize(
    "ids",
    [[-5], iter([-5]), np.array([-5]), np.array([-5], np.int8), pa.array([-5]), pd.Series([-5])],
    ids=lambda ids: type(ids).__name__,
)
def test_a_negative_id_is_refused_in_a_batch_as_it_is_alone(ids):
    index, batch = ts.LshIndex(SKETCHER), SKETCHER.sketch_batch([[1]])
    assert error_of(index.insert, ids, batch) == error_of(index.insert, -5, batch[0])
    assert "not -5" in error_of(index.insert, -5, batch[0])
    index.insert(np.array([2**64 - 5], np.uint64), batch)
    index.insert([2**64 - 6], batch)
    assert index.ids() == [2**64 - 6, 2**64 - 5]
