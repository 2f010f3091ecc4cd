"""Measures `tabsketch dedup` on real text: accuracy, speed and scaling.

The text is Debian's linux-doc package and the installed packages' copyright
files.
"""

import gzip
import json
import os
import random
import re
import subprocess
import sys
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from pathlib import Path

from ..harness.commands import Command, median_costs
from ..harness.options import Options
from ..harness.table import table

DOC = Path("/usr/share/doc")
Pair = tuple[int, int]

# The word rule of docs/text.md, near enough, and written apart from the
# library so that the truth does not rest on the code under test.
UNSPACED = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff"
MARKS = "\u0300-\u036f\u3099\u309a"
WORD = re.compile(f"[{UNSPACED}][{MARKS}]*|(?:[^\\W_{UNSPACED}][{MARKS}]*)+")


def real_documents() -> Iterator[str]:
    folders = sorted(DOC.glob("linux-doc-*/Documentation"))
    if not folders:
        sys.exit("The text is missing: apt-get install linux-doc")
    for path in sorted([*folders[-1].rglob("*"), *DOC.glob("*/copyright")]):
        if not path.is_file():
            continue
        data = path.read_bytes()
        if path.suffix == ".gz":
            data = gzip.decompress(data)
        if b"\0" not in data:  # Not an image.
            yield data.decode(errors="replace")


def write_records(path: Path, texts: Iterable[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        for i, text in enumerate(texts):
            file.write(json.dumps({"id": i, "text": text}, ensure_ascii=False) + "\n")
    return path


def cached(path: Path, make: Callable[[], Iterable[str]]) -> Path:
    if not path.exists():
        write_records(path.with_suffix(".part"), make()).rename(path)
    return path


def shingles(text: str) -> frozenset[int]:
    words = WORD.findall(unicodedata.normalize("NFD", text.casefold()))
    starts = range(max(len(words) - 4, 1) if words else 0)
    return frozenset(hash(tuple(words[i : i + 5])) for i in starts)


def exact_pairs(texts: Sequence[str]) -> dict[Pair, float]:
    """Every pair of similarity 0.5 or more. Nothing is sampled: two such sets
    must share a shingle among the rarer half of each."""
    copies: dict[frozenset[int], list[int]] = defaultdict(list)
    for i, text in enumerate(texts):
        copies[shingles(text)].append(i)
    sets = [keys for keys in copies if keys]
    frequency = Counter(key for keys in sets for key in keys)
    holders: dict[int, list[int]] = defaultdict(list)
    pairs: dict[Pair, float] = {}
    for i, keys in enumerate(sets):
        pairs.update(dict.fromkeys(combinations(copies[keys], 2), 1.0))
        candidates: set[int] = set()
        for key in sorted(keys, key=lambda k: (frequency[k], k))[: len(keys) // 2 + 1]:
            if frequency[key] > 1:
                candidates.update(holders[key])
                holders[key].append(i)
        for other in (sets[j] for j in candidates):
            both = len(keys & other)
            similarity = both / (len(keys) + len(other) - both)
            if similarity >= 0.5:
                for a in copies[keys]:
                    for b in copies[other]:
                        pairs[min(a, b), max(a, b)] = similarity
    return pairs


def accuracy(options: Options) -> str:
    tool, work = options.build / "tabsketch", options.work
    texts = list(real_documents())
    # Never a kept copy: installing a package would renumber the documents.
    corpus = write_records(work / "real.jsonl", texts)
    truth = exact_pairs(texts)
    groups = [
        {pair for pair, j in truth.items() if j > 0.9},
        {pair for pair, j in truth.items() if 0.9 < j < 1},
        {pair for pair, j in truth.items() if j > 0.8},
        {pair for pair, j in truth.items() if 0.8 < j < 0.9},
    ]
    heading = f"{len(texts):,} documents; threshold 0.8; the worst of seeds 0 to 4.\n\n"

    def row(flags: str) -> list[str]:
        runs = []
        for seed in range(5):
            command = f"dedup --pairs --json --id-field id --seed {seed} {flags}".split()
            out = subprocess.run([tool, *command, corpus], check=True, capture_output=True).stdout
            runs.append({(p["a"], p["b"]) for p in map(json.loads, out.splitlines())})
        return [
            f"`{flags}`" if flags else "default",
            *(f"{min(len(run & group) for run in runs) / len(group):.2%}" for group in groups),
            *(
                str(max(sum(truth.get(pair, 0) < bound for pair in run) for run in runs))
                for bound in (0.8, 0.6)
            ),
        ]

    names = ["J > 0.9", "0.9 < J < 1", "J > 0.8", "0.8 < J < 0.9"]
    return heading + table(
        [
            "options",
            *(f"found of {len(g):,} with {name}" for g, name in zip(groups, names, strict=True)),
            "reported below 0.8",
            "below 0.6",
        ],
        map(row, ["", "--lsh sampled", "--exact", "--exact --lsh sampled"]),
    )


def speed(options: Options) -> str:
    tool, work = options.build / "tabsketch", options.work
    folder = work / "files"
    if not folder.exists():
        folder.mkdir()
        for i, text in enumerate(real_documents()):
            (folder / str(i)).write_text(text, encoding="utf-8")

    def row(name: str, path: Path) -> list[str]:
        # wc cannot walk a folder, so it is given the names.
        paths = sorted(os.listdir(path)) if path.is_dir() else [str(path)]
        (ours, _), (two, _), (utf8, _), (ascii_only, _) = median_costs(
            [
                [tool, "dedup", "--threads", "1", path],
                [tool, "dedup", "--threads", "2", path],
                ["env", "LC_ALL=C.UTF-8", "wc", "-w", *paths],
                ["env", "LC_ALL=C", "wc", "-w", *paths],
            ],
            [7] * 4,
            folder,
        )
        megabytes = sum((folder / name).stat().st_size for name in paths) / 1e6
        ratios = [f"{ratio:.2f}×" for ratio in (utf8 / ours, ascii_only / ours, ours / two)]
        return [f"{name}, {megabytes:.0f} MB", f"{megabytes / ours:.0f} MB/s", *ratios]

    return table(
        ["input", "one thread", "over `wc -w`, C.UTF-8", "over `wc -w`, C", "two threads over one"],
        [
            row(f"{len(os.listdir(folder)):,} files", folder),
            row("one JSON Lines file", cached(work / "real.jsonl", real_documents)),
        ],
    )


@cache
def real_words() -> list[str]:
    return [word for text in real_documents() for word in re.findall("[a-z]+", text)]


def passage(rng: random.Random, length: int) -> list[str]:
    start = rng.randrange(len(real_words()) - length)
    return real_words()[start : start + length]


def spliced(count: int) -> Iterator[str]:
    """Six real passages of ten words; every tenth text nearly repeats one."""
    rng = random.Random(0)
    text = ""
    for i in range(count):
        if i % 10 == 9:
            yield text + " again"
        else:
            text = " ".join(word for _ in range(6) for word in passage(rng, 10))
            yield text


def copies_with(own_words: int, count: int) -> Iterator[str]:
    """One passage of 100 shingles, and then words that no other text has."""
    shared = " ".join(passage(random.Random(0), 104))
    for i in range(count):
        yield shared + "".join(f" {i}x{j}" for j in range(own_words))


MADE: dict[str, Callable[[int], Iterator[str]]] = {
    "distinct": spliced,
    "copies": partial(copies_with, 0),
    "near-copies": partial(copies_with, 5),  # J = 0.91
    "near misses": partial(copies_with, 25),  # J = 0.67
}


def made_corpus(work: Path, name: str, count: int) -> Path:
    return cached(work / f"{name}-{count}.jsonl", partial(MADE[name], count))


def scaling(options: Options) -> str:
    tool, work = options.build / "tabsketch", options.work

    def rows() -> Iterator[list[str]]:
        for name in filter(options.wants, MADE):
            counts = [20_000, 200_000, 2_000_000] if name == "distinct" else [10_000, 100_000]
            paths = [made_corpus(work, name, count) for count in counts]
            commands: list[Command] = [[tool, "dedup", "--threads", "1", path] for path in paths]
            costs = median_costs(commands, [15, 9, 3] if len(counts) == 3 else [9, 3])
            for i, (seconds, mebibytes) in enumerate(costs):
                growth = [f"{a / b:.1f}×" for a, b in zip(costs[i], costs[i - 1], strict=True)]
                sizes = [f"{counts[i]:,}", f"{seconds:.2f}", f"{mebibytes:.0f}"]
                yield [name, *sizes, *(growth if i > 0 else ["", ""])]

    return table(["corpus", "documents", "seconds", "peak MiB", "time grew", "memory grew"], rows())


def schemes(options: Options) -> str:
    tool, work = options.build / "tabsketch", options.work
    corpora = {
        "real text": cached(work / "real.jsonl", real_documents),
        "200,000 distinct": made_corpus(work, "distinct", 200_000),
        "10,000 near misses": made_corpus(work, "near misses", 10_000),
    }

    def row(name: str) -> list[str]:
        command: list[str | Path] = [tool, "dedup", "--threads", "1", corpora[name], "--lsh"]
        banding, sampled = median_costs([[*command, "banding"], [*command, "sampled"]], [3, 3])
        return [name, *(f"{a / b:.2f}×" for a, b in zip(sampled, banding, strict=True))]

    return table(
        ["corpus", "time, sampled over banding", "memory"], map(row, filter(options.wants, corpora))
    )


REPORTS = [accuracy, speed, scaling, schemes]
