"""What counts as keys, and what is refused."""

import array
import tracemalloc
from resource import RUSAGE_SELF, getrusage

import numpy as np
import pytest

import tabsketch as ts

SKETCHER = ts.FastSketcher(size=128, seed=42)
NUMBERS = list(range(0, 120, 3))
DTYPES = [f"{order}{kind}{width}" for order in "<>" for kind in "iu" for width in (1, 2, 4, 8)]


@pytest.mark.parametrize("dtype", [*DTYPES, object])
def test_any_integer_dtype_gives_the_same_sketch(dtype):
    assert SKETCHER.sketch(np.array(NUMBERS, dtype)) == SKETCHER.sketch(NUMBERS)


@pytest.mark.parametrize("dtype", [dtype for dtype in DTYPES if "i" in dtype])
def test_a_negative_number_is_itself_modulo_two_to_the_64(dtype):
    expected = SKETCHER.sketch([2**64 - 1, 5, 2**64 - 128])
    assert SKETCHER.sketch(np.array([-1, 5, -128], dtype)) == expected
    assert SKETCHER.sketch([-1, 5, -128]) == expected


@pytest.mark.parametrize(
    "keys",
    [
        tuple(NUMBERS),
        set(NUMBERS),
        range(0, 120, 3),
        dict.fromkeys(NUMBERS),
        array.array("I", NUMBERS),
        list(np.array(NUMBERS, np.int16)),
        np.arange(120)[::3],
        np.array(NUMBERS, np.uint32)[::-1],
        np.frombuffer(b"." + np.array(NUMBERS, np.uint64).tobytes(), np.uint64, offset=1),
    ],
    ids=lambda keys: type(keys).__name__,
)
def test_any_container_or_layout_gives_the_same_sketch(keys):
    assert SKETCHER.sketch(keys) == SKETCHER.sketch(iter(NUMBERS))
    assert SKETCHER.sketch(keys) != SKETCHER.sketch(NUMBERS[1:])


@pytest.mark.parametrize("dtype", [np.uint32, np.int32, np.uint64, np.int64])
def test_a_contiguous_array_is_not_copied(dtype):
    # Untouched zero pages take no memory, while a copy of them would take 512 MiB.
    keys = np.zeros(1 << 26, dtype)
    before = getrusage(RUSAGE_SELF).ru_maxrss
    assert SKETCHER.sketch(keys) == SKETCHER.sketch([0])
    assert getrusage(RUSAGE_SELF).ru_maxrss - before < 64 * 1024


def test_a_string_is_its_utf8_bytes_hashed_with_the_seed():
    words = ["", "cat", "naïve", "日本語", "x" * 1000]
    expected = SKETCHER.sketch([ts.string_key(word, seed=42) for word in words])
    assert SKETCHER.sketch(words) == expected
    assert SKETCHER.sketch(word.encode() for word in words) == expected
    assert SKETCHER.sketch(np.array(words)) == expected
    assert ts.string_key("", seed=0) == 0x2D06800538D394C2  # XXH3-64 of no bytes.


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ("some text", r"text\.split\(\).*not str"),
        (b"some text", r"text\.split\(\).*not bytes"),
        (None, "iterable of int, float, str or bytes, not NoneType"),
        (7, "iterable of int, float, str or bytes, not int"),
        (np.int64(7), "iterable of int, float, str or bytes, not numpy.int64"),
        ([[1, 2]], "must be int, float, str or bytes, not list"),
        (np.array([1j], np.complex64), "not numpy.complex64"),
        (np.datetime64("2020-01-01"), "not numpy.datetime64"),
    ],
)
def test_other_types_are_refused_with_advice(keys, advice):
    with pytest.raises(TypeError, match=advice):
        SKETCHER.sketch(keys)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: SKETCHER.sketch([2**64]), "64 bits"),
        (lambda: SKETCHER.sketch([-(2**63) - 1]), "64 bits"),
        (lambda: SKETCHER.sketch(np.zeros((2, 2), int)), "2 dimensions"),
        (lambda: SKETCHER.sketch_batch(NUMBERS, [0, 5, 3]), "decrease at index 2"),
        (lambda: SKETCHER.sketch_batch(NUMBERS, [0, 41]), "overrun"),
        (lambda: SKETCHER.sketch_batch(NUMBERS, []), "offsets is empty"),
        (lambda: SKETCHER.sketch_batch([NUMBERS], threads=-1), "threads is -1"),
        (lambda: ts.FastSketcher(size=0), "size"),
        (lambda: ts.FastSketcher(size=-5), "size is -5"),
        (lambda: ts.force_variant("z80"), "portable"),
    ],
)
def test_bad_values_name_the_cause(call, cause):
    with pytest.raises(ts.InvalidArgument, match=cause):
        call()


def test_a_batch_refuses_flat_keys_without_offsets_and_bare_texts():
    with pytest.raises(TypeError, match="offsets"):
        SKETCHER.sketch_batch(np.arange(10))
    with pytest.raises(TypeError, match="Shingler"):
        SKETCHER.sketch_batch(["one text", "another"])


def test_a_list_that_changes_while_it_is_read_is_an_error():
    class Saboteur:
        def __index__(self):
            keys.clear()
            return 1

    keys = [Saboteur(), *range(100)]
    with pytest.raises(ts.InvalidArgument, match="changed size"):
        SKETCHER.sketch(keys)


def test_the_buffer_is_released_after_success_and_after_an_error():
    numbers, floats = array.array("Q", [1]), array.array("d", [1])
    SKETCHER.sketch(numbers)
    with pytest.raises(TypeError):
        SKETCHER.sketch_batch(numbers, offsets=floats)
    # An array whose buffer is held cannot grow.
    numbers.append(2)
    floats.append(2)
    assert len(numbers) == len(floats) == 2


def test_calls_leak_no_python_objects():
    def work():
        for _ in range(1000):
            sketch = SKETCHER.sketch([np.int8(1), "a", 2**63])
            ts.jaccard(sketch, SKETCHER.sketch_batch([[1]])[0])
            np.asarray(sketch)

    work()
    tracemalloc.start()
    work()
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 8000


def test_runs_of_integers_of_several_types():
    types = [int, np.int8, np.uint64, np.int64, np.uint16]
    items = [kind(n % 100) for kind in types for n in range(300)]
    items += [np.uint64(2**64 - 1), np.uint64(2**63), 2**63, -1, np.int8(-1), np.int8(-128)]
    function = ts.MixedTabulation64(1)
    assert function(items).tolist() == [function(int(item)) for item in items]
    with pytest.raises(TypeError, match="not -1"):
        ts.LshIndex(ts.FastSketcher()).insert([np.int8(-1)], ts.FastSketcher().sketch_batch([[1]]))


@pytest.mark.parametrize("family", [ts.HashFamily.MIXED_TABULATION, ts.HashFamily.AES_CMAC])
def test_a_stream_takes_one_item_at_a_time(family):
    sketcher, items = ts.FastSketcher(hash=family), ["a", "", "é", b"b", 5, None, "long" * 9]
    stream = sketcher.stream()
    for item in items:
        stream.add([item])
    assert stream.sketch() == sketcher.sketch(items)
