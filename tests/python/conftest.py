import random
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def program():
    """Runs the tabsketch program, which tools/run.sh or tools/test.sh has built."""

    def run(*arguments):
        command = [ROOT / "build" / "tabsketch", *map(str, arguments)]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    return run


@pytest.fixture(scope="session")
def texts():
    """Shuffled families of lightly edited texts, with a few that have no words."""
    rng = random.Random(1)
    corpus = ["", "...", " "]
    for _ in range(150):
        words = [f"w{rng.randrange(10**6)}" for _ in range(200)]
        for _ in range(rng.randrange(1, 6)):
            corpus.append(" ".join(words))
            for _ in range(rng.randrange(4)):
                words[rng.randrange(len(words))] = f"w{rng.randrange(10**6)}"
    rng.shuffle(corpus)
    return corpus
