"""dedup_files(), DiskIndex, and files for `against`, each beside the program."""

import bz2
import gzip
import json
import lzma
import os
import pickle
import signal
import warnings
from pathlib import Path

import corpora
import pytest

import tabsketch as ts


def records(texts, first=0):
    rows = ({"n": first + n, "text": t or "", "body": t or ""} for n, t in enumerate(texts))
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


@pytest.fixture(scope="module")
def corpus(texts):
    return corpora.mixture(texts)


@pytest.fixture(scope="module")
def others(texts):
    return [text for text in texts[:60] if len(text) > 9]


@pytest.fixture(scope="module")
def folder(corpus, others, program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    (folder / "shards").mkdir()
    for n, (codec, extension) in enumerate([(gzip, "gz"), (bz2, "bz2"), (lzma, "xz")]):
        shard = records(corpus[500 * n : 500 * (n + 1)], 500 * n)
        (folder / "shards" / f"{n}.jsonl.{extension}").write_bytes(codec.compress(shard))
    (folder / "others.jsonl.gz").write_bytes(gzip.compress(records(others, 5000)))
    settings = ["--id-field", "n", "--seed", 3, "--shingle", 4, "--sketch", "minhash"]
    program("index", folder / "others.jsonl.gz", *settings, "-o", folder / "others.tsk")
    return folder


@pytest.fixture(autouse=True)
def in_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)


def listed(program, *arguments):
    """What the program finds, in the form of DedupSummary.duplicates."""
    clusters = map(json.loads, program("dedup", *arguments, "--json").splitlines())
    return [
        (cluster["kept"], one["id"], one.get("jaccard") or one["containment"], "against" in cluster)
        for cluster in clusters
        for one in cluster["duplicates"]
    ]


def rounded(duplicates):
    return [(a, b, pytest.approx(value, abs=1e-4), against) for a, b, value, against in duplicates]


@pytest.mark.filterwarnings("ignore:.*(crowd|estimate decides)")
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"pairs": False, "seed": None}, ""),
        (
            {"threshold": 0.7, "seed": 9, "id_field": "n", "memory": "32M", "threads": 2},
            "--threshold 0.7 --seed 9 --id-field n --memory 32M",
        ),
        (
            {"field": ["text", "n"], "shingle": 2, "estimate": True, "hash": ts.HashFamily.AES},
            "--field text --field n --shingle 2 --estimate --hash aes",
        ),
        ({"against": Path("others.tsk")}, "--against others.tsk"),
        (
            {"against": "others.jsonl.gz", "against_field": "body", "containment": 0.9},
            "--against others.jsonl.gz --against-field body --containment 0.9",
        ),
    ],
)
def test_dedup_files_equals_the_program(corpus, program, tmp_path, options, flags):
    ours, theirs = tmp_path / "ours.jsonl.zst", tmp_path / "theirs.jsonl.zst"
    expected = listed(program, "shards", "-o", theirs, *flags.split())
    summary = ts.dedup_files("shards", ours, **options)
    assert ours.read_bytes() == theirs.read_bytes()
    empty, found = 0 if "field" in options else 4, len(expected)
    assert summary[:6] == (len(corpus), empty, 0, len(corpus) - found, found, None)
    assert len(expected) > 200

    paths = sorted(Path("shards").iterdir())
    assert rounded(ts.dedup_files(paths, **options).duplicates) == expected
    assert rounded(ts.dedup_files(paths, ours, json=True, **options).duplicates) == expected


def test_dedup_files_takes_the_options_of_a_whole_job(program, others, tmp_path):
    lines = tmp_path / "lines.txt"
    lines.write_text("\n".join(others[:9]))
    against = [ts.Reference(lines, "lines"), ts.Reference("others.jsonl.gz", field="body")]
    options = {"keep": "max:n", "annotate": "copy_of", "id_field": "n"}
    ts.dedup_files("shards", f"{tmp_path}/ours/", against=against, **options)
    flags = (
        f"--against {lines} --against-input lines --against others.jsonl.gz --against-field body"
    )
    flags += f" --keep max:n --annotate copy_of --id-field n -o {tmp_path}/theirs/"
    program("dedup", "shards", *flags.split())
    for shard in Path("shards").iterdir():
        ours, theirs = (tmp_path / side / shard.name for side in ("ours", "theirs"))
        assert ours.read_bytes() == theirs.read_bytes()


def test_against_input_is_the_form_of_all_or_of_each(tmp_path):
    paths = [tmp_path / name for name in ("a.txt", "b.txt")]
    for path in paths:
        path.write_text(f"{path.stem}\nanother line\n")
    (tmp_path / "in.jsonl").write_bytes(records("ab"))
    for forms, count in [("lines", 2), (["text", "lines"], 1)]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            summary = ts.dedup_files(tmp_path / "in.jsonl", against=paths, against_input=forms)
            found = ts.dedup(["a", "b"], against=paths, against_input=forms)
        assert summary.found == len(found) == count
    with pytest.warns(RuntimeWarning, match="this reference is one document"):
        assert ts.dedup(["a"], against=paths[0]) == []


def test_names_need_not_be_utf8_nor_look_like_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["-a", os.fsdecode(b"caf\xe9")]
    for name in names:
        Path(name).write_text("the same words")
    assert ts.dedup_files(names).duplicates == [(*names, 1, False)]
    Path("ids.jsonl").write_text('{"id": 1.5, "text": "a"}\n{"id": "7", "text": "a"}\nbroken\n')
    summary = ts.dedup_files("ids.jsonl", id_field="id", input="jsonl", skip_bad=True)
    assert (summary.bad, summary.duplicates) == (1, [(1.5, "7", 1, False)])


def test_messages_become_warnings_and_notes(tmp_path, capfd):
    (tmp_path / "a.txt").write_text("one document")
    (tmp_path / ".hidden").write_text("another")
    with pytest.warns(RuntimeWarning, match="a file is one document") as caught:
        summary = ts.dedup_files(tmp_path)
    assert caught[0].filename == __file__
    assert "hidden" in " ".join(summary.notes)
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_stops_the_job_and_leaves_no_output(tmp_path):
    (tmp_path / "in.jsonl.gz").write_bytes(gzip.compress(records(["a b " * 2000] * 1000)) * 400)
    shares = []

    def progress(step, share):
        shares.append((step, share))
        if share:
            signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            ts.dedup_files(tmp_path / "in.jsonl.gz", tmp_path / "out.jsonl", progress=progress)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert shares[-1][0] == "sketching" and 0 < shares[-1][1] <= 1
    assert os.listdir(tmp_path) == ["in.jsonl.gz"]


def test_a_disk_index_answers_as_the_program_does(corpus, others, program):
    index = pickle.loads(pickle.dumps(ts.DiskIndex("others.tsk")))
    index.check()
    batch = index.text_sketcher().sketch_batch(corpus)
    found = index.query(batch, threads=2)
    answers = program("query", "others.tsk", "shards", "--top", 0, "--json").splitlines()
    assert [[index.name(match.id) for match in matches] for matches in found] == [
        [match["id"] for match in json.loads(answer)["matches"]] for answer in answers
    ]
    assert sum(map(len, found)) > len(others) == len(index)
    assert (index.name(0), index.name(-1)) == (5000, 4999 + len(others))
    assert index.sketch(1) == index.text_sketcher().sketch(others[1])

    loaded = ts.LshIndex.from_bytes(Path("others.tsk").read_bytes())
    assert index.plan == loaded.plan
    assert found == [index.query(row) for row in batch] == [loaded.query(row) for row in batch]
    assert index.top_k(batch, 2) == [loaded.top_k(row, 2) for row in batch]
    assert index.candidates(batch) == [loaded.candidates(row) for row in batch]


@pytest.mark.parametrize("options", [{}, {"containment": 0.9}, {"pairs": True}])
def test_files_for_against_are_their_texts(texts, others, options):
    expected = ts.dedup(texts, against=others, **options)
    path = Path("others.jsonl.gz")
    assert ts.dedup(texts, against=path, **options) == expected
    assert ts.dedup(texts, against=[path], against_field="body", threads=3, **options) == expected
    assert sum(pair.a < 0 for pair in expected) >= len(others)


def test_an_index_and_files_for_against_give_the_programs_result(corpus, program, tmp_path):
    more = tmp_path / "more.jsonl"
    more.write_bytes(records(corpus[-200:], 9000))
    index = ts.DiskIndex("others.tsk")
    names = [*map(index.name, range(len(index))), *range(9000, 9200)]
    found = [
        (names[a] if a < 0 else a, b, jaccard, a < 0)
        for a, b, jaccard in ts.dedup(corpus, against=[more, index])
    ]
    against = ["--against", more, "--against", "others.tsk"]
    assert rounded(sorted(found)) == sorted(listed(program, "shards", "--id-field", "n", *against))
    assert {0, 5, 9} <= {a // 1000 for a, *_ in found}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ts.dedup_files([]), "paths is empty"),
        (lambda: ts.dedup_files("absent"), "absent: No such file"),
        (lambda: ts.dedup_files("shards", treshold=0.5), "--treshold"),
        (lambda: ts.dedup_files("shards", threshold=-1), "--threshold: '-1'"),
        (lambda: ts.dedup_files("shards", threshold=True), "--threshold: 'True'"),
        (lambda: ts.dedup_files("shards", symbols="yes"), "True or False was given 'yes'"),
        (lambda: ts.dedup_files("shards", against=[]), "--against: the list is empty"),
        (lambda: ts.dedup_files("shards", memory="lots"), "512M"),
        (lambda: ts.dedup_files("shards", help=True), "help"),
        (lambda: ts.dedup_files("shards", "out", pairs=True), "excludes"),
        (lambda: ts.dedup_files("others.jsonl.gz", "others.jsonl.gz"), "overwrite"),
        (lambda: ts.DiskIndex("absent"), "absent: No such file"),
        (lambda: ts.DiskIndex("others.jsonl.gz"), "others.jsonl.gz"),
        (lambda: ts.DiskIndex("others.tsk").name(999), "no document 999"),
        (lambda: ts.DiskIndex("others.tsk").query(ts.TextSketcher().sketch("a")), "differ"),
        (lambda: ts.dedup([], against=Path("others.tsk"), seed=4), "its seed is 3"),
        (lambda: ts.dedup([], against=Path("others.tsk"), containment=1), "not an index"),
        (lambda: ts.dedup([], against=Path("absent")), "absent: No such file"),
        (lambda: ts.dedup([], against=["a"], against_field="body"), "need paths"),
    ],
)
def test_a_mistake_is_named(call, cause):
    with pytest.raises(ts.Error, match=cause):
        call()
