"""python -m tabsketch.parquet."""

import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tabsketch as ts
import tabsketch.parquet


def write(path, table, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table(table), path, **options)
    return path


def command(*arguments):
    command = [sys.executable, "-m", "tabsketch.parquet", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_command_writes_the_kept_rows_with_all_their_columns(texts, tmp_path):
    texts = [*texts, None]
    rows = [{"id": n, "body": text, "tags": [{"n": n}]} for n, text in enumerate(texts)]
    table = pa.Table.from_pylist(rows).replace_schema_metadata({"origin": "a test"})
    views = table.schema.set(1, pa.field("body", pa.string_view()))
    parts = {"a.parquet": table[:100], "b.parquet": table[:0], "year=1/c": table[100:].cast(views)}
    for name, part in parts.items():
        write(tmp_path / "in" / name, part, row_group_size=30, compression="zstd")
    for name in ["_SUCCESS", ".a.parquet.crc", "README.md"]:
        (tmp_path / "in" / name).write_text("not Parquet")
    (tmp_path / "in" / "0.parquet").symlink_to("a.parquet")

    result = command(tmp_path / "in", tmp_path / "out", "--column", "body", "--threshold", 0.9)

    dropped = {pair.b for pair in ts.dedup(texts, 0.9)}
    summary = (
        f"files: 3 read, 4 skipped; rows: {len(rows) - len(dropped)} kept, {len(dropped)} dropped\n"
    )
    assert (result.returncode, result.stderr) == (0, summary)
    for name, part in parts.items():
        written = pq.ParquetFile(tmp_path / "out" / name).read()
        assert written.to_pylist() == [row for row in part.to_pylist() if row["id"] not in dropped]
        assert written.schema == part.schema
        assert written.schema.metadata == {b"origin": b"a test"}
    layout = pq.read_metadata(tmp_path / "out" / "a.parquet")
    assert layout.row_group(0).column(0).compression == "ZSTD"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in", "out"]


def test_one_file_against_another(tmp_path):
    source = write(tmp_path / "in.parquet", {"text": ["a", "b", "a"]})
    tests = write(tmp_path / "tests.parquet", {"question": ["b"]})
    out = tmp_path / "out.parquet"
    summary = tabsketch.parquet.dedup(source, out, against=tests, against_column="question")
    assert summary == ([source], [], 3, [(-1, 1, 1), (0, 2, 1)])
    assert pq.read_table(out).to_pydict() == {"text": ["a"]}


@pytest.mark.parametrize(
    ("destination", "options", "cause"),
    [
        ("out", ["--column", "txet"], "has no column 'txet'; its columns are text, id"),
        ("out", ["--column", "id"], "holds int64, not texts"),
        ("out", ["--threshold", "80"], "threshold"),
        ("out", ["--against", "absent"], "absent"),
        ("in", [], "exists"),
        ("in/out", [], "is inside"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(tmp_path, destination, options, cause):
    source = write(tmp_path / "in" / "a.parquet", {"text": ["a", "a"], "id": [1, 2]})
    before = source.read_bytes()
    result = command(source.parent, tmp_path / destination, *options)
    assert result.returncode == 1
    assert cause in result.stderr and "Traceback" not in result.stderr
    assert sorted(tmp_path.rglob("*")) == [source.parent, source]
    assert source.read_bytes() == before


def test_a_file_that_is_damaged_or_changes_is_an_error(tmp_path):
    path = write(tmp_path / "in" / "a.parquet", {"text": ["a", "a"]})

    def rewrite(step, _):
        if step == "checking":
            write(path, {"text": ["other", "texts"]})

    with pytest.raises(ts.Error, match="changed while"):
        tabsketch.parquet.dedup(path.parent, tmp_path / "out", progress=rewrite)
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(ts.FormatError, match=r"a\.parquet"):
        tabsketch.parquet.dedup(path.parent, tmp_path / "out")
    assert list(tmp_path.iterdir()) == [path.parent]
