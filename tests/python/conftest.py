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


@pytest.fixture(scope="module")
def client():
    """Two worker processes on loopback, with 1 GB each."""
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # The scheduler serves its health page even without a dashboard. On a loaded machine a worker
    # may be silent for long, and is not lost.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0", "worker_ttl": "1 hour"}
    with (
        LocalCluster(
            n_workers=2, memory_limit="1GB", scheduler_kwargs=scheduler, **options
        ) as cluster,
        Client(cluster, timeout=600) as client,
    ):
        yield client


def pytest_addoption(parser):
    parser.addoption(
        "--full-size", action="store_true", help="give Dask a million documents in 500 partitions"
    )
