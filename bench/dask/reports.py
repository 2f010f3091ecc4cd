"""Measures tabsketch.dask.dedup() from Parquet to Parquet, beside the same work without Dask."""

import hashlib
import random
import shutil
import sys
import time
from pathlib import Path

import dask.dataframe as dd
import pandas as pd
from dask.base import compute
from distributed import Client, LocalCluster

import tabsketch
import tabsketch.dask
import tabsketch.parquet

from ..harness.options import Options
from ..harness.table import number, table

WORKERS = 2


def words(seed: int) -> list[str]:
    return hashlib.shake_128(b"%d" % seed).digest(120).hex(" ", 3).split()


def document(position: int, rng: random.Random) -> str:
    """40 words. One in five is an earlier document with up to four words changed."""
    if position % 5 < 4:
        return " ".join(words(position))
    changed = rng.randrange(5)
    return " ".join(words(position)[:changed] + words(rng.randrange(position))[changed:])


def corpus(work: Path, documents: int, files: int) -> Path:
    folder = work / f"dask-{documents}-{files}"
    if not folder.exists():
        draft, rng = folder.with_suffix(".part"), random.Random(1)
        draft.mkdir(exist_ok=True)
        for file in range(files):
            ids = range(documents * file // files, documents * (file + 1) // files)
            rows = pd.DataFrame({"id": ids, "text": [document(n, rng) for n in ids]})
            rows.to_parquet(draft / f"{file:05}.parquet", index=False)
        draft.rename(folder)
    return folder


def on_dask(source: Path, out: Path, expected: list[tabsketch.SimilarPair]) -> float:
    """The seconds, from before the graph is built."""
    with (
        LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=1,
            memory_limit="2GB",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster),
    ):
        start = time.perf_counter()
        kept, duplicates = tabsketch.dask.dedup(dd.read_parquet(source))
        _, found = compute(kept.to_parquet(out, write_index=False, compute=False), duplicates)
        seconds = time.perf_counter() - start
    if list(found.itertuples(index=False)) != expected:
        sys.exit("Dask's duplicates are not those of one machine")
    return seconds


def cost(options: Options) -> str:
    documents = 50_000 if options.quick else 1_000_000
    out, rows = options.work / "dask-out", []
    for files in [documents // 50_000, documents // 2_000]:
        source = corpus(options.work, documents, files)
        shutil.rmtree(out, ignore_errors=True)
        start = time.perf_counter()
        expected = tabsketch.parquet.dedup(source, out / "one", threads=WORKERS).duplicates
        alone = time.perf_counter() - start
        seconds = on_dask(source, out / "dask", expected)
        figures = [seconds, seconds * WORKERS / documents * 1e6, alone]
        rows.append([f"{documents:,}", files, *map(number, figures)])
    header = ["documents", "partitions", "seconds", "µs of a core per document"]
    return f"{table([*header, 'seconds without Dask'], rows)}\n\n{tabsketch.cpu_name()}."


def graph(options: Options) -> str:
    """The time to build the graph and to turn it into the tasks that a scheduler gets."""
    rows = []
    for partitions in [200, 2_000]:
        frame = dd.from_pandas(pd.DataFrame({"text": ["a"] * partitions}), npartitions=partitions)
        start = time.perf_counter()
        tasks = len(tabsketch.dask.dedup(frame).kept.optimize().__dask_graph__())
        rows.append([f"{partitions:,}", f"{tasks:,}", number(time.perf_counter() - start)])
    return table(["partitions", "tasks", "seconds to build"], rows)


REPORTS = [cost, graph]
