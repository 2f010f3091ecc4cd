"""tabsketch.dask on two worker processes. With --full-size, on a million documents."""

import hashlib
import os
import random
import re
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import corpora
import dask
import dask.bag
import pandas as pd
import pytest

import tabsketch as ts
import tabsketch.dask as tsd


@pytest.fixture(scope="module")
def shape(request):
    """The number of partitions, and of documents in each."""
    return (500, 2000) if request.config.getoption("--full-size", False) else (200, 50)


def generate(documents, partition):
    """One in five is an earlier text, lightly edited, and one in 50 is from a template."""

    def words(number):
        return hashlib.shake_128(b"%d" % number).digest(120).hex(" ", 3).split()

    rng, texts = random.Random(partition), []
    for number in range(partition * documents, (partition + 1) * documents):
        if number % 50 == 1:
            texts.append(" ".join(words(0) + words(number)[:6]))
        elif number % 5 == 4:
            original = words(rng.randrange(number // 2 + 1))
            texts.append(" ".join(original[rng.randrange(6) :] + words(number)[: rng.randrange(6)]))
        else:
            texts.append(" ".join(words(number)))
    return texts


def generated(generator, partitions):
    numbers = dask.bag.from_sequence(range(partitions), partition_size=1)
    return numbers.map_partitions(lambda part: generator(*part))


def wait_for(condition):
    deadline = time.monotonic() + 1800
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def test_copies_fit_in_a_gigabyte(client, shape):
    partitions, copies = shape[0], 100_000 // shape[0]
    text = corpora.templated(1)[0]
    # Each is a string of its own, as it would be when read from a file.
    bag = generated(lambda _: [text.encode().decode() for _ in range(copies)], partitions)
    sketcher = ts.TextSketcher()
    by_estimate = tsd.find_duplicates(tsd.sketch_partitions(bag, sketcher), ts.LshPlan(sketcher))
    workers = client.run(os.getpid)

    expected = [(0, b, 1) for b in range(1, 100_000)]
    assert dask.compute(*tsd.dedup(bag)) == ([text], expected)
    assert by_estimate.compute() == expected
    assert client.run(os.getpid) == workers
    # getrusage() would give this process's peak, which the workers inherit.
    for status in client.run(Path("/proc/self/status").read_text).values():
        assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) * 1024 < 10**9


def test_a_worker_killed_midway_changes_nothing(client, shape, tmp_path):
    def hold(pairs):
        """Holds up one worker once the shuffles are over, and with it the end of the run."""
        if not (tmp_path / "go").exists():
            (tmp_path / f"held-{os.getpid()}").touch()
            wait_for((tmp_path / "go").exists)
        return pairs

    partitions, documents = shape
    generator = partial(generate, documents)
    kept, duplicates = tsd.dedup(generated(generator, partitions))
    results = client.compute([kept.count(), duplicates.map_partitions(hold)])
    held = wait_for(lambda: next(tmp_path.glob("held-*"), None))
    os.kill(int(held.name.removeprefix("held-")), signal.SIGKILL)
    assert not results[1].done()
    (tmp_path / "go").touch()

    expected = ts.dedup(text for partition in range(partitions) for text in generator(partition))
    assert len(expected) > partitions * documents / 20
    assert client.gather(results) == [partitions * documents - len(expected), expected]


def test_the_example_deduplicates_a_folder_of_parquet_files(client, root, texts, tmp_path):
    table = pd.DataFrame({"url": range(len(texts)), "text": texts})
    (tmp_path / "in").mkdir()
    for part, start in enumerate(range(0, len(table), 40)):
        table[start : start + 40].to_parquet(tmp_path / "in" / f"{part:02}.parquet", index=False)
    example = [sys.executable, root / "examples" / "dedup_parquet_dask.py"]
    arguments = [tmp_path / "in", tmp_path / "out", "--scheduler", client.scheduler.address]
    subprocess.run(example + arguments, check=True)

    expected = ts.dedup(texts)
    kept = table.drop(pair.b for pair in expected)
    assert pd.read_parquet(tmp_path / "out" / "kept").values.tolist() == kept.values.tolist()
    assert list(pd.read_parquet(tmp_path / "out" / "duplicates").itertuples(False)) == expected
