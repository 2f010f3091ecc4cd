"""Text to sketches, by language."""

import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from functools import partial
from pathlib import Path

from ..harness.native import Harness
from ..harness.options import ROOT, Options
from ..harness.table import number, ratio, table
from . import workers
from .languages import LANGUAGES, documents

PEERS = ROOT / "build-text-peers"  # bench/run.sh installs them there.
ROUNDS = 15
SHORT_CHARACTERS = 200


def _worker(packages: Path | None) -> ProcessPoolExecutor:
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(1, context, workers.import_first_from, (packages,))


def languages(options: Options) -> str:
    """MB/s of UTF-8, beside release 0.2 and Daft."""
    os.environ["DO_NOT_TRACK"] = "1"
    # Otherwise luck decides which worker's allocator gives back its pages after every call.
    os.environ["MALLOC_TRIM_THRESHOLD_"] = os.environ["MALLOC_MMAP_THRESHOLD_"] = str(1 << 24)
    english = documents("English")
    starts = range(0, len(english[0]) - SHORT_CHARACTERS, SHORT_CHARACTERS)
    short = [text[at : at + SHORT_CHARACTERS] for text in english for at in starts]
    cases = {language: (documents(language), "WORD") for language in LANGUAGES}
    cases[f"English, {SHORT_CHARACTERS} bytes each"] = (short, "WORD")
    cases["English, by character"] = (english, "CHARACTER")
    cases["Russian, by character"] = (documents("Russian"), "CHARACTER")

    with _worker(None) as ours, _worker(PEERS / "0.2") as release, _worker(PEERS / "daft") as peer:

        def cells(name: str) -> list[str]:
            texts, unit = cases[name]
            calls: dict[str, Callable[[], Future[float]]] = {
                family: partial(ours.submit, workers.time_tabsketch, texts, unit, family)
                for family in ("MIXED_TABULATION", "AES", "AES_CMAC")
            }
            calls["release"] = partial(release.submit, workers.time_tabsketch, texts, unit, "AES")
            hashes = ("murmurhash3", "xxhash3_64") if unit == "WORD" else ()
            calls |= {h: partial(peer.submit, workers.time_daft, texts, h) for h in hashes}
            megabytes = sum(len(text.encode()) for text in texts) / 1e6
            speeds = dict.fromkeys(calls, 0.0)
            for _ in range(ROUNDS // 5 if options.quick else ROUNDS):
                for key, call in calls.items():
                    speeds[key] = max(speeds[key], megabytes / call().result())
            daft = max((speeds.pop(h) for h in hashes), default=None)
            aes = speeds["AES"]
            return [
                name,
                *map(number, [*speeds.values(), daft]),
                ratio(aes / speeds["release"]),
                ratio(aes / daft) if daft else "",
            ]

        rows = list(map(cells, filter(options.wants, cases)))
    header = ["text", "`mixed`", "`aes`", "`aes-cmac`", "release 0.2, `aes`", "Daft"]
    figures = table([*header, "`aes` against 0.2", "against Daft"], rows)
    return Harness.of(options).sample().captioned(figures)


REPORTS = [languages]
