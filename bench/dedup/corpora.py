"""Real text, and corpora made from it.

The text is Debian's linux-doc package and the installed packages' copyright
files.
"""

import gzip
import json
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice
from pathlib import Path

DOC = Path("/usr/share/doc")


def real_documents(folder: str = "") -> Iterator[str]:
    """The kernel's documentation, or one folder of it, and the copyright files."""
    roots = sorted(DOC.glob("linux-doc-*/Documentation"))
    if not roots:
        sys.exit("The text is missing: apt-get install linux-doc")
    for path in sorted([*(roots[-1] / folder).rglob("*"), *DOC.glob("*/copyright")]):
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


def shards(corpus: Path, compressor: str) -> Path:
    """A folder with the corpus in eight compressed files."""
    folder = corpus.with_suffix("." + compressor)
    if not folder.exists():
        folder.mkdir()
        split = ["split", "-n", "l/8", "--additional-suffix=.jsonl", str(corpus)]
        subprocess.run(split, cwd=folder, check=True)
        for part in sorted(folder.iterdir()):
            subprocess.run([compressor, "-qk", part], check=True)
            part.unlink()
    return folder


@cache
def real_words() -> list[str]:
    return [word for text in real_documents() for word in re.findall("[a-z]+", text)]


def passage(rng: random.Random, length: int) -> list[str]:
    start = rng.randrange(len(real_words()) - length)
    return real_words()[start : start + length]


def spliced(count: int) -> Iterator[str]:
    """Four real passages of ten words; every tenth text nearly repeats one."""
    rng = random.Random(0)
    text = ""
    for i in range(count):
        if i % 10 == 9:
            yield text + " again"
        else:
            text = " ".join(word for _ in range(4) for word in passage(rng, 10))
            yield text


def copies_with(own_words: int, count: int) -> Iterator[str]:
    """One passage of 100 shingles, and then words that no other text has."""
    shared = " ".join(passage(random.Random(0), 104))
    for i in range(count):
        yield shared + "".join(f" {i}x{j}" for j in range(own_words))


def long_texts(count: int) -> Iterator[str]:
    """The real documents over and over, each round with other letters."""
    letters = "abcdefghijklmnopqrstuvwxyz"
    texts = list(real_documents())
    ciphers = (str.maketrans(letters, letters[i:] + letters[:i]) for i in range(26))
    return islice((text.translate(cipher) for cipher in ciphers for text in texts), count)


MADE: dict[str, Callable[[int], Iterator[str]]] = {
    "long": long_texts,
    "40-word": spliced,
    "copies": partial(copies_with, 0),
    "near-copies": partial(copies_with, 5),  # J = 0.91
    "near misses": partial(copies_with, 25),  # J = 0.67
}


def made_corpus(work: Path, name: str, count: int) -> Path:
    return cached(work / f"{name}-{count}.jsonl", partial(MADE[name], count))
