"""A Parquet output is its input less the dropped rows, to pyarrow and to DuckDB."""

import datetime
import decimal
import json
import random

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tabsketch as ts
import tabsketch.parquet
from tabsketch._parquet import footer

ROWS = 60
TEXTS = [f"text {n if n % 3 else n // 7}" for n in range(ROWS)]
KEPT = [n for n, text in enumerate(TEXTS) if TEXTS.index(text) == n]
CODECS = ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]
MOMENTS = [datetime.datetime(9999, 12, 31, 23, 59, 59), datetime.datetime(1, 1, 1)]


def number(digits, scale):
    return lambda rng: decimal.Decimal(rng.randrange(1 - 10**digits, 10**digits)).scaleb(
        -scale, decimal.Context(prec=digits)
    )


def word(rng):
    return rng.choice(["", "b", "a", "é", "x" * 40])


LEAVES = {
    pa.bool_(): lambda rng: rng.random() < 0.5,
    pa.int8(): lambda rng: rng.randrange(-128, 128),
    pa.uint16(): lambda rng: rng.getrandbits(16),
    pa.uint32(): lambda rng: rng.getrandbits(32),
    pa.int64(): lambda rng: rng.getrandbits(64) - 2**63,
    pa.uint64(): lambda rng: rng.getrandbits(64),
    pa.float32(): lambda rng: rng.choice([-0.0, 1.5, float("inf")]),
    pa.float64(): lambda rng: rng.random(),
    pa.string(): word,
    pa.large_string(): word,
    pa.dictionary(pa.int8(), pa.string(), ordered=True): word,
    pa.binary(): lambda rng: rng.randbytes(rng.randrange(4)),
    pa.binary(3): lambda rng: rng.randbytes(3),
    pa.decimal128(7, 2): number(7, 2),
    pa.decimal128(17, 0): number(17, 0),
    pa.decimal128(38, 9): number(38, 9),
    pa.date32(): lambda rng: rng.choice(MOMENTS).date(),
    pa.time32("ms"): lambda rng: rng.randrange(86_400_000),
    pa.time64("us"): lambda rng: rng.randrange(86_400_000_000),
    pa.duration("s"): lambda rng: rng.randrange(10**6),
    pa.timestamp("s"): lambda rng: rng.choice(MOMENTS),
    pa.timestamp("us"): lambda rng: rng.choice(MOMENTS),
    pa.timestamp("ms", "Asia/Tokyo"): lambda rng: rng.getrandbits(40),
    pa.timestamp("ns"): lambda rng: rng.getrandbits(60),
}


def any_field(rng, name, depth):
    shape = rng.choice(["leaf", "leaf", "list", "large", "struct", "map"]) if depth else "leaf"
    if shape == "leaf":
        kind = rng.choice(list(LEAVES))
    elif shape == "struct":
        kind = pa.struct([any_field(rng, key, depth - 1) for key in "ab"[: rng.randint(1, 2)]])
    elif shape == "map":
        kind = pa.map_(pa.string(), any_field(rng, "value", depth - 1))
    else:
        kind = (pa.list_ if shape == "list" else pa.large_list)(any_field(rng, "item", depth - 1))
    identity = {"PARQUET:field_id": str(rng.randrange(99))} if rng.random() < 0.3 else None
    return pa.field(name, kind, rng.random() < 0.8, identity)


def any_value(rng, field):
    kind = field.type
    if field.nullable and rng.random() < 0.2:
        return None
    if kind in LEAVES:
        return LEAVES[kind](rng)
    if pa.types.is_struct(kind):
        return {member.name: any_value(rng, member) for member in kind}
    if pa.types.is_map(kind):
        return [(key, any_value(rng, kind.item_field)) for key in "xy"[: rng.randrange(3)]]
    return [any_value(rng, kind.value_field) for _ in range(rng.randrange(3))]


def duck(query, path):
    return duckdb.execute(query, [str(path)]).fetchall()


def described(path):
    """The schema, the metadata, each column's codec and each row, as DuckDB sees them."""
    return (
        duck("select * exclude (file_name) from parquet_schema(?)", path),
        duck("select key, value from parquet_kv_metadata(?)", path),
        duck("select distinct path_in_schema, type, compression from parquet_metadata(?)", path),
        duck("select columns(*)::varchar from read_parquet(?)", path),
    )


def check_copy(source):
    copy = source.with_name("copy.parquet")
    tabsketch.parquet.dedup(source, copy)
    schema, metadata, codecs, rows = described(source)
    written = described(copy)
    assert written[:2] == (schema, metadata)
    assert set(written[2]) == set(codecs)
    assert written[3] == [rows[n] for n in KEPT]

    before, after = (pq.ParquetFile(p, coerce_int96_timestamp_unit="us") for p in (source, copy))
    assert after.schema.equals(before.schema)
    assert after.schema_arrow.equals(before.schema_arrow, check_metadata=True)
    assert after.metadata.format_version == before.metadata.format_version
    return before, after


@pytest.mark.parametrize("seed", range(60))
def test_any_schema_is_kept(tmp_path, seed):
    rng = random.Random(seed)
    fields = [any_field(rng, f"c.{n}", 3) for n in range(rng.randint(1, 5))]
    columns = [pa.array([any_value(rng, field) for _ in TEXTS], field.type) for field in fields]
    schema = pa.schema([*fields, pa.field("text", pa.string())], {"origin": str(seed)})
    table = pa.table([*columns, pa.array(TEXTS)], schema=schema)
    options = {
        name: rng.random() < 0.5
        for name in [
            "use_deprecated_int96_timestamps",
            "use_compliant_nested_type",
            "store_decimal_as_integer",
            "store_schema",
            "use_dictionary",
            "write_page_index",
        ]
    }
    options |= {"version": "2.6" if "[ns]" in str(schema) else rng.choice(["1.0", "2.6"])}
    options |= {"data_page_version": rng.choice(["1.0", "2.0"])}
    source = tmp_path / "in.parquet"
    pq.write_table(table, source, **options)
    codecs = {column.path: rng.choice(CODECS) for column in pq.read_metadata(source).schema}
    pq.write_table(table, source, rng.choice([7, 100]), compression=codecs, **options)

    before, after = check_copy(source)
    for number in range(after.num_row_groups):
        first = number * before.metadata.row_group(0).num_rows
        rows = before.read_row_group(number)
        expected = rows.filter([first + n in KEPT for n in range(len(rows))])
        assert after.read_row_group(number).equals(expected)


def test_the_types_of_other_writers_are_kept(tmp_path):
    table = pa.table({"text": TEXTS, "n": range(ROWS)})
    source = tmp_path / "duckdb" / "in.parquet"
    source.parent.mkdir()
    duckdb.from_arrow(table).project(
        "*, n::int as i, uuid() as u, n::decimal(4, 1) as d4, n::decimal(20, 2) as d20, "
        "to_months(n::int) as span, to_json([n]) as j, '1:02:03+00'::timetz as t, "
        "'b'::enum('b', 'a') as e, map {'k': [n]} as m, null as nothing"
    ).write_parquet(str(source))
    check_copy(source)

    source = tmp_path / "polars" / "in.parquet"
    source.parent.mkdir()
    frame = pl.from_arrow(table).with_columns(
        level=pl.lit("low", pl.Enum(["high", "low"])),
        pair=pl.concat_list("n", "n").list.to_array(2),
    )
    frame.write_parquet(source)
    check_copy(source)
    assert pl.read_parquet(source.with_name("copy.parquet")).equals(frame[KEPT])


def test_the_categories_of_pandas_keep_their_order(tmp_path):
    levels = pd.Categorical(["low", "high"] * (ROWS // 2), ["unused", "high", "low"], ordered=True)
    frame = pd.DataFrame({"text": TEXTS, "level": levels}, index=[f"r{n}" for n in range(ROWS)])
    frame.to_parquet(tmp_path / "in.parquet")
    check_copy(tmp_path / "in.parquet")
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "copy.parquet"), frame.iloc[KEPT])


def edit_footer(path, change):
    with path.open("r+b") as file:
        tree = footer.read(file)
        change(tree)
        file.write(footer.encoded(tree))
        file.truncate()


def test_int96_keeps_far_dates_and_nanoseconds_beside_other_timestamps(tmp_path):
    """No unit of Arrow holds both, and pyarrow writes all timestamps as INT96 or none."""
    last_day = 5_373_484
    raw = [(1 + n).to_bytes(8, "little") + last_day.to_bytes(4, "little") for n in range(ROWS)]
    table = {"old": pa.array(raw, pa.binary(12)), "new": MOMENTS * (ROWS // 2), "text": TEXTS}
    source = tmp_path / "in.parquet"
    pq.write_table(pa.table(table), source, store_schema=False, write_statistics=False)

    def as_type(kind):
        def change(tree):
            tree[2][1][1] = tree[4][0][1][0][3][1] = kind

        return change

    edit_footer(source, as_type(3))
    _, after = check_copy(source)
    assert after.read()["old"][0].as_py() == datetime.datetime(9999, 12, 31)
    edit_footer(tmp_path / "copy.parquet", as_type(7))
    assert pq.read_table(tmp_path / "copy.parquet")["old"].to_pylist() == [raw[n] for n in KEPT]


@pytest.mark.parametrize("has_group", [False, True])
def test_the_lists_of_old_writers_are_kept(tmp_path, has_group):
    """A repeated number, alone or in a group. Its pages are those of today's three levels."""
    kind = pa.list_(pa.field("element", pa.int32(), nullable=False))
    schema = pa.schema([pa.field("numbers", kind, nullable=False), ("text", pa.string())])
    table = pa.table([[range(n % 3) for n in range(ROWS)], TEXTS], schema=schema)
    pq.write_table(table, tmp_path / "in.parquet", store_schema=False)

    def flatten(tree):
        nodes, path = tree[2], tree[4][0][1][0][3][3]
        nodes[3][3] = 2
        del nodes[2 if has_group else slice(1, 3)], path[1 if has_group else slice(2)]

    edit_footer(tmp_path / "in.parquet", flatten)
    _, after = check_copy(tmp_path / "in.parquet")
    assert after.read().column(0).to_pylist() == [list(range(n % 3)) for n in KEPT]


@pytest.mark.parametrize("version", ["1.0", "2.6"])
def test_statistics_are_true_or_absent(tmp_path, version):
    signs = [-1, 1] * (ROWS // 2)
    table = {
        "text": TEXTS,
        "u32": pa.array([2**31 + sign for sign in signs], pa.uint32()),
        "u64": pa.array([2**63 + sign for sign in signs], pa.uint64()),
        "decimal": pa.array(map(decimal.Decimal, signs), pa.decimal128(30, 0)),
        "wide": pa.array(map(decimal.Decimal, signs), pa.decimal256(50, 0)),
        "half": pa.array(signs, pa.float32()).cast(pa.float16()),
    }
    pq.write_table(pa.table(table), tmp_path / "in.parquet", version=version)
    tabsketch.parquet.dedup(tmp_path / "in.parquet", tmp_path / "out.parquet")
    group = pq.read_metadata(tmp_path / "out.parquet").row_group(0)
    values = pq.read_table(tmp_path / "out.parquet").to_pydict()
    assert [group.column(n).is_stats_set for n in range(6)] == [True] * 4 + [False] * 2
    for n, name in enumerate(list(table)[:4]):
        statistics = group.column(n).statistics
        assert (statistics.min, statistics.max) == (min(values[name]), max(values[name]))


def test_the_order_of_rows_and_the_schemas_in_the_metadata_hold_with_a_new_column(tmp_path):
    spark = b"org.apache.spark.sql.parquet.row.metadata"
    moments = pa.array(range(ROWS), pa.timestamp("ms", "Asia/Tokyo"))
    table = pa.table({"at": moments, "text": TEXTS}, metadata={spark: '{"fields":[]}'})
    order = [pq.SortingColumn(0)]
    pq.write_table(table, tmp_path / "in.parquet", sorting_columns=order)
    tabsketch.parquet.dedup(tmp_path / "in.parquet", tmp_path / "out.parquet", annotate="copy_of")
    written = pq.ParquetFile(tmp_path / "out.parquet")
    assert written.read().drop_columns("copy_of").equals(table)
    assert written.metadata.row_group(0).sorting_columns == tuple(order)
    assert json.loads(written.metadata.metadata[spark])["fields"][0]["name"] == "copy_of"
    unmarked = duck("select copy_of is null from read_parquet(?)", tmp_path / "out.parquet")
    assert unmarked == [(n in KEPT,) for n in range(ROWS)]


def test_a_codec_that_cannot_be_written_is_refused_before_the_search(tmp_path):
    for name in "ab":
        pq.write_table(pa.table({"text": TEXTS}), tmp_path / f"{name}.parquet")

    def as_lzo(tree):
        tree[4][0][1][0][3][4] = 3

    edit_footer(tmp_path / "b.parquet", as_lzo)
    with pytest.raises(ts.InvalidArgument, match=r"b\.parquet cannot be copied unchanged.*'text'"):
        tabsketch.parquet.dedup(tmp_path, tmp_path.with_suffix(".out"), progress=pytest.fail)
