"""python -m tabsketch.parquet."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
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


def test_against_takes_other_files_and_an_index(program, tmp_path):
    source = write(tmp_path / "in.parquet", {"body": ["a", "b", "c"]})
    (tmp_path / "tests.jsonl").write_text('{"body": "b"}\n')
    program("index", tmp_path / "tests.jsonl", "--field", "body", "-o", tmp_path / "tests.tsk")
    for name in ["tests.jsonl", "tests.tsk"]:
        out = tmp_path / f"{name}.parquet"
        tabsketch.parquet.dedup(source, out, "body", against=str(tmp_path / name))
        assert pq.read_table(out).to_pydict() == {"body": ["a", "c"]}


def test_a_link_into_a_hidden_folder_is_read(tmp_path):
    hidden = write(tmp_path / "in" / "_raw" / "a.parquet", {"text": ["a"]})
    link = tmp_path / "in" / "_day=1" / "a.parquet"
    link.parent.mkdir()
    link.symlink_to(hidden)
    summary = tabsketch.parquet.dedup(tmp_path / "in", tmp_path / "out")
    assert summary == ([link], [hidden.parent], 1, [])


@pytest.mark.parametrize(
    ("destination", "options", "cause"),
    [
        ("out", ["--column", "txet"], "has no column 'txet'; its columns are text, id"),
        ("out", ["--column", "id"], "holds int64, not texts"),
        ("out", ["--threshold", "80"], "threshold"),
        ("out", ["--against", "absent"], "absent"),
        ("out", ["--keep", "max:text"], "holds string, not numbers"),
        ("out", ["--keep", "last"], "first, longest or max:COLUMN"),
        ("out", ["--annotate", "ID"], "annotate needs a new name"),
        ("out", ["--id-column", "id"], "only for annotate"),
        ("out", ["--against-column", "id"], "needs `against`"),
        ("out", ["--only-against"], "need `against`"),
        ("out", ["--memory", "1M"], "the least that works for these files is 8M"),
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
    with pytest.raises(ts.FormatError, match="not a Parquet file"):
        tabsketch.parquet.dedup(__file__, tmp_path / "out")
    assert list(tmp_path.iterdir()) == [path.parent]


def kept(tmp_path, table, *arguments):
    """The numbers of the rows that the command keeps."""
    rows = len(next(iter(table.values())))
    source = write(tmp_path / "in.parquet", {**table, "n": range(rows)}, row_group_size=2)
    (tmp_path / "out.parquet").unlink(missing_ok=True)
    result = command(source, tmp_path / "out.parquet", *arguments)
    assert result.returncode == 0, result.stderr
    return pq.read_table(tmp_path / "out.parquet")["n"].to_pylist()


def test_several_columns_are_joined(tmp_path):
    table = {
        "q": ["is it raining", "is it late", "is it", "is it"],
        "a": ["yes"] * 2 + ["late yes", None],
    }
    assert kept(tmp_path, table, "--column", "q", "--column", "a") == [0, 1, 3]


def message(role, content):
    return {"role": role, "content": content, "sent": len(role)}


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ([[message("user", "a b")], [message("bot", "a"), message("x", "b")], [], None], None),
        ([{"z": "b", "y": ["a"]}, {"z": None, "y": ["a", "b"]}, {"z": "a", "y": ["b"]}], None),
        ([[1, 2], [12], [1, None, 2]], pa.large_list(pa.int8())),
        ([["a", "b"], ["a b", ""], ["b", "a"]], pa.list_(pa.string(), 2)),
        ([["a", "b"], ["a b", ""], ["b", "a"]], pa.list_(pa.string_view())),
        (
            [
                {"z": "b", "y": "a"},
                {"role": "c", "content": "a b"},
                None,
                {"role": "c", "a": "a b"},
            ],
            pa.map_(pa.string(), pa.string()),
        ),
    ],
)
def test_lists_and_structs_are_read_as_in_json(tmp_path, values, kind):
    column = pa.array(values, kind)
    write(tmp_path / "in.parquet", {"doc": pa.StructArray.from_arrays([column], ["parts"])})
    records = (json.dumps({"n": n, "doc": {"parts": v}}) + "\n" for n, v in enumerate(values))
    (tmp_path / "in.jsonl").write_text("".join(records))
    for number, keep in enumerate(["first", "longest"]):
        listed = ts.dedup_files(tmp_path / "in.jsonl", field="/doc/parts", id_field="n", keep=keep)
        summary = tabsketch.parquet.dedup(
            tmp_path / "in.parquet", tmp_path / str(number), "/doc/parts", keep=keep
        )
        assert summary.duplicates == [one[:3] for one in listed.duplicates] != []


def test_keep_chooses_the_survivor(tmp_path):
    table = {
        "text": ["a b", "other", "A, B!", "a  b"],
        "score": [2**62, 0, -1, 2**62 + 1],
        "at": pa.array([5, 0, 1, 5], pa.timestamp("s")),
        "gaps": [1, 2, None, 4],
    }
    assert kept(tmp_path, table, "--keep", "longest") == [1, 2]
    assert kept(tmp_path, table, "--keep", "max:score") == [1, 3]
    assert kept(tmp_path, table, "--keep", "max:at") == [0, 1]
    with pytest.raises(ts.Error, match=r"in\.parquet:3: the column 'gaps' has no finite number"):
        tabsketch.parquet.dedup(tmp_path / "in.parquet", tmp_path / "new", keep="max:gaps")


@pytest.mark.filterwarnings("ignore:against an index")
def test_annotate_names_the_kept_row_wherever_it_is(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(Path("in/a.parquet"), {"text": ["a", "b", "c"], "id": [10, 11, 12]})
    write(Path("in/b.parquet"), {"text": ["d", "e", "E!", "a"], "id": [13, 14, 15, 16]})
    write(Path("old.parquet"), {"question": ["z", "b"]})
    Path("more.jsonl").write_text('{"text": "c", "id": "=c"}\n{"text": "y"}\n')
    Path("lines.txt").write_text("x\nd\n")
    program("index", "lines.txt", "--input", "lines", "-o", "lines.tsk")
    against = [ts.Reference("old.parquet", field="question"), "more.jsonl", "lines.tsk"]

    def marks(name, **options):
        tabsketch.parquet.dedup("in", name, annotate="copy_of", **options)
        return pq.read_table(name)["copy_of"].to_pylist()

    assert marks("1") == [None] * 5 + ["in/b.parquet:2", "in/a.parquet:1"]
    found = marks("2", id_column="id", keep="longest", against=against)
    assert found == [None, "old.parquet:2", "=c", "lines.txt:2", "15", None, "10"]
    with pytest.warns(RuntimeWarning, match="one shingle"):
        found = marks("3", against=against[:2], containment=1, only_against=True)
    assert found == [None, "old.parquet:2", "more.jsonl:1"] + [None] * 4


def test_each_against_has_its_own_form_and_column(tmp_path):
    tests = write(tmp_path / "tests.parquet", {"question": ["b"]})
    lines = tmp_path / "lines.txt"
    lines.write_text("c\nd\n")
    against = ["--against", tests, "--against-column", "question"]
    against += ["--against", lines, "--against-input", "lines"]
    table = {"body": ["a", "b", "c", "a"]}
    assert kept(tmp_path, table, "--column", "body", *against) == [0]
    assert kept(tmp_path, table, "--column", "body", *against, "--only-against") == [0, 3]
    with pytest.warns(RuntimeWarning, match="one document"):
        tabsketch.parquet.dedup(tmp_path / "in.parquet", tmp_path / "new", "body", against=lines)
    mixed = write(tmp_path / "mixed" / "a.parquet", {"body": ["a"]}).parent
    lines.rename(mixed / "b.txt")
    with pytest.warns(RuntimeWarning, match="only its Parquet files are read"):
        tabsketch.parquet.dedup(tmp_path / "in.parquet", tmp_path / "newer", "body", against=mixed)


@pytest.mark.parametrize(
    ("marker", "kind"),
    [
        ("_delta_log/0.json", "Delta"),
        (".hoodie/a", "Hudi"),
        ("metadata/v1.metadata.json", "Iceberg"),
    ],
)
def test_a_table_with_a_log_is_refused(tmp_path, marker, kind):
    table = tmp_path / "lake" / "table"
    file = write(table / "data" / "day=1" / "a.parquet", {"text": ["a"]})
    (table / marker).parent.mkdir()
    (table / marker).write_text("{}")
    for source in [table.parent, table, file.parent, file]:
        with pytest.raises(ts.InvalidArgument, match=f"{kind} table.*Export"):
            tabsketch.parquet.dedup(source, tmp_path / "out")
    plain = write(tmp_path / "plain.parquet", {"text": ["a"]})
    with pytest.raises(ts.InvalidArgument, match=kind):
        tabsketch.parquet.dedup(plain, tmp_path / "out", against=table)


def test_a_file_is_read_once_under_its_own_name(tmp_path):
    file = write(tmp_path / "in" / "year=1" / "a.parquet", {"text": ["a"]})
    (tmp_path / "in" / "latest.parquet").symlink_to(file)
    file.with_name("b.parquet").hardlink_to(file)
    summary = tabsketch.parquet.dedup(tmp_path / "in", tmp_path / "out")
    assert (summary.files, summary.rows) == ([file], 1)


def test_a_mount_point_is_refused_before_the_search(tmp_path):
    source = write(tmp_path / "in" / "a.parquet", {"text": ["a"]})
    (tmp_path / "out").mkdir()
    mounted = [
        "unshare",
        "-rm",
        "sh",
        "-c",
        'mount -t tmpfs none "$0" && exec "$@"',
        tmp_path / "out",
    ]
    if subprocess.run([*mounted, "true"], capture_output=True).returncode != 0:
        pytest.skip("this system lets no test mount a folder")
    module = [sys.executable, "-m", "tabsketch.parquet", source.parent]
    refused = subprocess.run([*mounted, *module, tmp_path / "out"], capture_output=True, text=True)
    assert refused.returncode == 1 and "is a mount point" in refused.stderr
    subprocess.run([*mounted, *module, tmp_path / "out" / "new"], check=True)


def test_a_reference_that_changes_is_an_error(tmp_path):
    source, other = (write(tmp_path / f"{name}.parquet", {"text": ["a"]}) for name in "ab")
    with pytest.raises(ts.Error, match=r"b\.parquet changed while"):
        tabsketch.parquet.dedup(
            source, tmp_path / "out", against=other, progress=lambda *_: other.touch()
        )


def peak_in_mib(*arguments):
    """By GNU time: a child of this large process would start with its peak."""
    module = [sys.executable, "-m", "tabsketch.parquet", *map(str, arguments)]
    result = subprocess.run(["time", "-f", "%M", *module], check=True, capture_output=True)
    return int(result.stderr.split()[-1]) / 1024


@pytest.mark.parametrize(
    ("rows", "length", "options"),
    [
        (6_000, 50_000, []),
        (1_000_000, 24, ["--annotate", "copy_of", "--keep", "longest"]),
    ],
)
def test_the_cap_holds_for_one_large_row_group(tmp_path, rows, length, options):
    letters = np.frombuffer(b"abcdefghijklmnopqrstuvwxyz ", np.uint8)
    half = letters[np.random.default_rng(1).integers(0, 27, rows // 2 * length, np.uint8)]
    texts = pa.chunked_array([pa.array(half.view(f"S{length}")).cast(pa.string())] * 2)
    saving = {"row_group_size": rows, "write_batch_size": 16, "compression": "none"}
    large = write(tmp_path / "large.parquet", {"text": texts}, **saving)
    tiny = write(tmp_path / "tiny.parquet", {"text": texts[:2]})
    options = [*options, "--memory", "64M"]
    baseline = peak_in_mib(tiny, tmp_path / "a", *options)
    assert peak_in_mib(large, tmp_path / "b", *options) < baseline + 64
    assert pq.read_metadata(tmp_path / "b").num_rows == (rows if len(options) > 2 else rows // 2)
