"""The family aes-cmac and loose text, through every call that takes them."""

import pickle
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from test_specification import SEED, WORD, word
from test_specification_families import cipher

import tabsketch as ts
from tabsketch import parquet

AES, AES_CMAC = ts.HashFamily.AES, ts.HashFamily.AES_CMAC
CMAC = ts.AesCmac64(SEED)
STRINGS = ["", "naïve", *("the quick brown fox jumps over the lazy dog"[:n] for n in range(1, 44))]
SKETCHERS = [
    ts.FastSketcher,
    ts.OphSketcher,
    ts.BottomKSketcher,
    ts.HyperLogLogSketcher,
    ts.UltraLogLogSketcher,
    ts.PcsaSketcher,
    ts.RaritySketcher,
    ts.WindowSketcher,
]


def plain_cmac(messages):
    """RFC 4493, on blocks as big-endian numbers."""
    halves = cipher(lambda _, table, shape, i: word(18, table, shape, i))

    def encrypt(block):
        high, low = divmod(int.from_bytes(block.to_bytes(16, "big"), "little"), WORD)
        return int.from_bytes(b"".join(h.to_bytes(8, "little") for h in halves(low, high)), "big")

    def doubled(block):
        return (block << 1) % 2**128 ^ 0x87 * (block >> 127)

    for message in messages:
        subkey = doubled(encrypt(0))
        if not message or len(message) % 16:
            message += b"\x80" + bytes(15 - len(message) % 16)
            subkey = doubled(subkey)
        blocks = [int.from_bytes(message[i : i + 16], "big") for i in range(0, len(message), 16)]
        blocks[-1] ^= subkey
        tag = 0
        for block in blocks:
            tag = encrypt(tag ^ block)
        yield int.from_bytes(tag.to_bytes(16, "big")[:8], "little")


def test_aes_cmac_is_that_of_the_rfc_in_every_container():
    encoded = [string.encode() for string in STRINGS]
    expected = list(plain_cmac(encoded))
    assert list(map(CMAC, STRINGS)) == list(map(CMAC, encoded)) == expected
    columns = [pa.array(STRINGS, kind) for kind in (pa.string(), pa.large_binary(), "string_view")]
    for column in STRINGS, encoded, iter(STRINGS), np.array(STRINGS), *columns:
        hashes = pickle.loads(pickle.dumps(CMAC))(column)
        assert (hashes.dtype, hashes.tolist()) == (np.uint64, expected)


def test_aes_cmac_takes_only_strings():
    for numbers in ["a", 1], np.arange(3), pa.array([1]):
        with pytest.raises(TypeError, match="str or bytes"):
            CMAC(numbers)
    with pytest.raises(ts.InvalidArgument, match="row 1 of the strings"):
        CMAC(pa.array(["a", None]))


@pytest.mark.parametrize("kind", SKETCHERS)
def test_the_family_keys_strings_by_cmac(kind):
    sketcher = pickle.loads(pickle.dumps(kind(seed=SEED, hash=AES_CMAC)))
    expected = sketcher.sketch(CMAC(STRINGS))
    assert "aes-cmac" in repr(expected)
    for column in STRINGS, pa.array(STRINGS), np.array(STRINGS):
        stream = sketcher.stream()
        stream.add(column)
        assert sketcher.sketch(column) == stream.sketch() == expected
        assert sketcher.sketch_batch([column])[0] == expected
        assert sketcher.sketch_batch(column, [0, len(STRINGS)])[0] == expected
    assert sketcher.sketch_batch(pa.array([STRINGS]))[0] == expected


def test_the_papers_search_keys_strings_by_its_family():
    search = ts.NeighborSearch(sets=10, seed=SEED, hash=AES_CMAC)
    search.insert(STRINGS)
    assert search.query(CMAC(STRINGS)) == (0, 1)


@pytest.mark.parametrize("loose", [False, True])
def test_a_shingler_gives_the_keys_of_a_text_sketcher(loose):
    text, options = "Un café très serré", {"seed": SEED, "width": 2, "loose": loose}
    keys = pickle.loads(pickle.dumps(ts.Shingler(hash=AES_CMAC, **options))).keys(text)
    sketcher = pickle.loads(pickle.dumps(ts.TextSketcher(hash=AES_CMAC, **options)))
    sketch = sketcher.sketch(text)
    assert sketch == ts.FastSketcher(seed=SEED, hash=AES_CMAC).sketch(keys)
    assert sketch == ts.TextSketcher.like(sketch).sketch(text)
    assert (sketch == sketcher.sketch("un cafe tres serre")) == ("loose" in sketch.label) == loose
    assert not set(keys) & set(ts.Shingler(hash=AES, **options).keys(text))


def respelled(text, block):
    """With compatibility forms from a block of code points."""
    forms = {unicodedata.normalize("NFKC", chr(point)): chr(point) for point in block}
    return text, "".join(forms.get(letter, letter) for letter in text)


ARABIC = "ذهب الطالب إلى المكتبة في الصباح وقرأ كتابا"
SPELLINGS = {
    "vowels": (ARABIC, "ذَهَبَ الطَّالِبُ إِلَى المَكْتَبَةِ فِي الصَّبَاحِ وَقَرَأَ كِتَابًا"),
    "tatweel": (ARABIC, ARABIC.replace("كت", "كـــت")),
    "shaped": respelled(ARABIC, range(0xFE80, 0xFEF5)),
    "radicals": respelled("这个小组用了一个月的时间走访山里的人家", range(0x2F00, 0x2FD6)),
    "full-width": respelled("新型モデルXR200は2024年4月に発売され", range(0xFF01, 0xFF5F)),
    "accents": (
        "Un café très serré à côté de la fenêtre",
        "Un cafe tres serre a cote de la fenetre",
    ),
}


@pytest.mark.parametrize("family", [ts.HashFamily.MIXED_TABULATION, AES_CMAC])
@pytest.mark.parametrize("name", SPELLINGS)
def test_two_spellings_are_duplicates_only_in_loose_text(name, family):
    assert ts.dedup(SPELLINGS[name], hash=family) == []
    assert ts.dedup(SPELLINGS[name], hash=family, loose=True) == [(0, 1, 1)]


def test_loose_text_reaches_parquet_and_dask(tmp_path):
    from dask import bag

    import tabsketch.dask

    texts = list(SPELLINGS["accents"])
    pq.write_table(pa.table({"text": texts}), tmp_path / "in.parquet")
    assert parquet._main([str(tmp_path / "in.parquet"), str(tmp_path / "out"), "--loose"]) == 0
    assert pq.read_table(tmp_path / "out")["text"].to_pylist() == texts[:1]
    result = tabsketch.dask.dedup(bag.from_sequence(texts), loose=True, hash=AES_CMAC)
    assert result.kept.compute(scheduler="synchronous") == texts[:1]
