"""tabsketch.dedup()."""

import json
import random

import corpora
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tabsketch as ts


@pytest.fixture(scope="module")
def corpus(texts):
    return corpora.mixture(texts)


def test_every_duplicate_truly_resembles_a_kept_text(corpus):
    duplicates = ts.dedup(corpus)
    dropped = [pair.b for pair in duplicates]
    assert len(dropped) > 500
    assert dropped == sorted(set(dropped))
    assert isinstance(duplicates[0], ts.SimilarPair)
    for a, b, jaccard in duplicates:
        assert a < b and a not in dropped
        assert jaccard == corpora.similarity(corpus[a], corpus[b]) >= 0.8


def test_a_template_loses_nothing_unless_the_estimate_decides():
    texts = corpora.templated(1000)
    assert ts.dedup(texts) == []
    by_estimate = ts.find_duplicates(ts.TextSketcher().sketch_batch(texts))
    with pytest.warns(RuntimeWarning) as caught:
        assert ts.dedup(texts, estimate=True) == by_estimate != []
    assert "the estimate decides" in str(caught[0].message)


def test_the_result_is_the_programs(corpus, program, tmp_path):
    records = [json.dumps({"id": n, "text": text or ""}) + "\n" for n, text in enumerate(corpus)]
    (tmp_path / "in.jsonl").write_text("".join(records))
    options = ["--threshold", 0.7, "--seed", 9, "-o", tmp_path / "kept.jsonl"]
    program("dedup", tmp_path / "in.jsonl", *options)
    dropped = {pair.b for pair in ts.dedup(corpus, 0.7, seed=9)}
    kept = [record for n, record in enumerate(records) if n not in dropped]
    assert (tmp_path / "kept.jsonl").read_text() == "".join(kept)


@pytest.mark.parametrize(
    "contain",
    [
        iter,
        pd.Series,
        pl.Series,
        lambda texts: [text and text.encode() for text in texts],
        lambda texts: pa.chunked_array([texts[:100], texts[100:]]),
        lambda texts: pa.table({"text": texts}).to_reader(max_chunksize=100),
    ],
)
def test_any_container_gives_the_same_result(corpus, contain):
    assert ts.dedup(contain(corpus)) == ts.dedup(corpus)


def test_neither_threads_nor_memory_nor_blocks_change_the_result(tmp_path):
    rng = random.Random(5)
    distinct = [" ".join(corpora.words(rng, 8)) + " é" for _ in range(20_000)]
    expected = [(n, 20_000 + n, 1) for n in range(20_000)]
    assert ts.dedup(distinct * 2, threads=1) == expected
    assert ts.dedup(pa.chunked_array([distinct] * 2), threads=1) == expected
    assert ts.dedup(distinct * 2, threads=3, memory="8M", temp_dir=tmp_path) == expected
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(OSError, match="absent"):
        ts.dedup(distinct * 2, memory="8 MiB", temp_dir=tmp_path / "absent")


def test_pairs_lists_them_all():
    assert ts.dedup(["a b", "c", "A B", "a, b"], pairs=True) == [(0, 2, 1), (0, 3, 1), (2, 3, 1)]


@pytest.mark.parametrize("contain", [list, iter, np.array, pa.array, pd.Series, pl.Series])
def test_keep_takes_the_longest_or_the_highest_score(contain):
    texts = ["a b", "other", "A, B!", "a  b"]
    assert ts.dedup(texts, keep="longest") == [(2, 0, 1), (2, 3, 1)]
    assert ts.dedup(texts, keep=contain([2**62, 0, -1, 2**62 + 1])) == [(3, 0, 1), (3, 2, 1)]
    assert ts.dedup(texts, keep=contain([0.5, 0.0, 0.25, 0.5])) == [(0, 2, 1), (0, 3, 1)]


def test_keep_is_the_order_of_the_texts(corpus):
    order = sorted(range(len(corpus)), key=lambda n: -len(corpus[n] or ""))
    expected = [(order[a], order[b], j) for a, b, j in ts.dedup([corpus[n] for n in order])]
    found = ts.dedup(corpus, keep="longest", threads=2, memory="8M")
    assert found == sorted(expected, key=lambda pair: pair[1])


def test_only_against_leaves_the_texts_own_copies():
    assert ts.dedup(["a", "b", "a"], against=["b"], only_against=True) == [(-1, 1, 1)]


def test_bytes_of_another_encoding_are_never_taken_for_copies():
    texts = [text.encode("gbk") for text in ["郑州今天下雨", "福州今天下雨"]]
    for column in [texts, pa.array(texts), pa.array(texts).dictionary_encode()]:
        with pytest.raises(ts.InvalidArgument, match=r"text 0 is neither UTF-8.*--encoding"):
            ts.dedup(column)
    sketcher = ts.TextSketcher()
    for call in [
        sketcher.sketch,
        sketcher.shingler.keys,
        lambda text: sketcher.sketch_batch([text]),
    ]:
        with pytest.warns(RuntimeWarning, match="neither UTF-8"):
            call(texts[0])
    assert ts.dedup(["très tôt".encode("cp1252"), "très tôt"]) == [(0, 1, 1)]


def test_the_options_of_shingles():
    assert ts.dedup(["12 + 7", "12 - 7"]) == [(0, 1, 1)]
    assert ts.dedup(["12 + 7", "12 - 7"], symbols=True) == []
    assert ts.dedup(["a b c", "c b a"]) == []
    assert ts.dedup(["a b c", "c b a"], width=1) == [(0, 1, 1)]


@pytest.mark.parametrize("contain", [list, iter])
def test_a_match_in_the_other_corpus_is_counted_from_its_end(contain):
    against = ["one text", "another", "another", "a third"]
    texts = ["new", "Another!", "new", "one text"]
    assert ts.dedup(texts, against=contain(against)) == [(-3, 1, 1), (0, 2, 1), (-4, 3, 1)]


def test_containment_finds_a_question_inside_a_long_text():
    rng = random.Random(6)
    questions = [corpora.words(rng, 15) for _ in range(3)]
    page = corpora.words(rng, 20_000)
    texts = [["x"], page[:999] + questions[1] + page[999:], ["x"], page + questions[2][:9]]
    texts, questions = ([" ".join(words) for words in some] for some in (texts, questions))
    assert ts.dedup(texts, against=questions, containment=0.8) == [(-2, 1, 1), (0, 2, 1)]
    assert ts.dedup(texts, against=questions, containment=0.4)[2] == (-1, 3, 5 / 11)


def test_what_may_have_been_missed_is_a_warning():
    with pytest.warns(RuntimeWarning, match="smaller width"):
        assert ts.dedup(["is it so or not"], against=["is it"], containment=1) == []
    rng, form = random.Random(7), corpora.words(random.Random(8), 200)
    filled = [
        [word + rng.choice("ab") * (n % 10 == 5) for n, word in enumerate(form)] for _ in range(300)
    ]
    with pytest.warns(RuntimeWarning, match="crowd_limit"):
        ts.dedup(map(" ".join, filled), crowd_limit=1)


def test_progress_is_reported_and_can_stop_the_call(capsys):
    texts, calls = ["a b c"] * 50_000, []
    ts.dedup(texts, threads=1, progress=lambda *call: calls.append(call))
    shares = [share for step, share in calls if step == "sketching"]
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1
    assert calls[-1] == ("checking", 1)
    with pytest.raises(ZeroDivisionError):
        ts.dedup(texts, progress=lambda *_: 1 / 0)
    ts.dedup(iter(["a"]), progress=True)
    assert "checking 100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: ts.dedup("one text"), TypeError, "iterable of texts.*not str"),
        (lambda: ts.dedup({"name": "text"}), TypeError, "not dict"),
        (lambda: ts.dedup(["a", 5]), TypeError, "text 1 must be a str or bytes, not int"),
        (lambda: ts.dedup(pa.array([5])), TypeError, "not a column of int"),
        (lambda: ts.dedup(pd.DataFrame({"text": ["a"]})), TypeError, "pass one column"),
        (lambda: ts.dedup([], threshold=80), ts.InvalidArgument, "threshold"),
        (lambda: ts.dedup([], memory="lots"), ts.InvalidArgument, "512M"),
        (lambda: ts.dedup([], memory=512), ts.InvalidArgument, "memory"),
        (lambda: ts.dedup([], containment=0.5), ts.InvalidArgument, "against"),
        (lambda: ts.dedup([], only_against=True), ts.InvalidArgument, "against"),
        (lambda: ts.dedup([], against_input="lines"), ts.InvalidArgument, "against"),
        (lambda: ts.dedup([], keep="max:score"), ts.InvalidArgument, "column of scores"),
        (lambda: ts.dedup([], keep="longest", pairs=True), ts.InvalidArgument, "pairs"),
        (lambda: ts.dedup(["a"], keep={0: 5}), TypeError, "not dict"),
        (lambda: ts.dedup(["a"], keep=[]), ts.InvalidArgument, "0 scores"),
        (lambda: ts.dedup(["a"], keep=[1, 2]), ts.InvalidArgument, "more scores"),
        (lambda: ts.dedup(["a"], keep=[None]), ts.InvalidArgument, "text 0 is None"),
        (lambda: ts.dedup(["a"], keep=["7"]), ts.InvalidArgument, "finite number"),
        (lambda: ts.dedup(["a"], keep=[np.nan]), ts.InvalidArgument, "finite number"),
    ],
)
def test_bad_arguments_name_the_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
