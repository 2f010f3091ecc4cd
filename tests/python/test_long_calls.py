"""Long calls let other threads run, and stop on a signal."""

import itertools
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import tabsketch as ts

# Untouched zero pages take no memory. Left alone, each call below runs for minutes.
KEYS = np.zeros(1 << 28, np.uint32)
SLOW = ts.MinHasher(size=4096)


def all_pairs():
    """Every document is a candidate of every other, and few are similar enough."""
    sketcher = ts.FastSketcher()
    index = ts.LshIndex(ts.LshPlan(sketcher, threshold=1, bands=8, rows=1))
    index.insert(range(50_000), sketcher.sketch_batch([0, n] for n in range(50_000)))
    return index.pairs


@pytest.mark.parametrize(
    "prepare",
    [
        lambda: lambda: SLOW.sketch(KEYS),
        lambda: lambda: SLOW.stream().add(KEYS),
        lambda: lambda: SLOW.sketch_batch(KEYS, range(0, len(KEYS), 1 << 13)),
        lambda: lambda: SLOW.sketch_batch(KEYS.reshape(-1, 1 << 13)),
        lambda: lambda: ts.Polynomial32(1, independence=4096)(KEYS),
        all_pairs,
        lambda: lambda: ts.dedup(itertools.repeat("a" * 100_000, 2_000_000)),
    ],
    ids=["sketch", "stream", "flat batch", "batch of sets", "hash", "pairs", "dedup"],
)
def test_another_thread_can_interrupt(prepare):
    call = prepare()
    # The timer's thread runs only if the call has released the GIL.
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGUSR1])
    previous = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    start = time.process_time()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.join()
        signal.signal(signal.SIGUSR1, previous)
    # A call that ran to its end would raise the same error, minutes later.
    assert time.process_time() - start < 20


def test_threads_can_share_a_stream_and_an_index():
    sketcher = ts.FastSketcher()
    stream, index = sketcher.stream(), ts.LshIndex(sketcher)
    parts = np.arange(3_200_000).reshape(32, -1)

    def work(number):
        stream.add(parts[number])
        batch = sketcher.sketch_batch(parts[number].reshape(100, -1))
        index.insert(range(100 * number, 100 * number + 100), batch)
        return index.query(batch[0])

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(32))) == [[(100 * number, 1)] for number in range(32)]
    assert stream.sketch() == sketcher.sketch(parts.ravel())
    assert len(index) == 3200


@pytest.mark.parametrize(
    "call",
    [
        "sketcher.sketch(keys)",
        "sketcher.sketch_batch(keys.reshape(-1, 4096), threads=2)",
        "sketcher.sketch(time.sleep(0.001) or 1 for _ in keys)",
        "ts.dedup(texts, progress=lambda *_: time.sleep(0.001))",
        "ts.dedup(time.sleep(0.001) or 'a' for _ in keys)",
        "deduplicator.add(1, one, lambda _: time.sleep(0.001) or 1)",
    ],
)
def test_a_daemon_thread_in_a_long_call_lets_the_process_exit(call):
    script = f"""
import sys, threading, time, numpy as np, tabsketch as ts
sketcher, keys, texts = ts.FastSketcher(), np.zeros(1 << 20, np.uint32), ["a b c"] * 1000
one, deduplicator = sketcher.sketch([1]), ts.Deduplicator(ts.LshPlan(sketcher))
deduplicator.add(0, one)

class SlowExit:
    # Gives the thread time to ask for the GIL once the interpreter is exiting.
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

def work():
    while True:
        started.set()
        {call}

started, sys.slow_exit = threading.Event(), SlowExit()
threading.Thread(target=work, daemon=True).start()
started.wait()
time.sleep(0.05)
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_readers_let_a_writer_have_its_turn():
    sketcher = ts.FastSketcher()
    index = ts.LshIndex(ts.LshPlan(sketcher, threshold=1, bands=8, rows=1))
    index.insert(range(500), sketcher.sketch_batch([0, n] for n in range(500)))
    searches, inserted = [], threading.Event()

    def search():
        while not inserted.is_set() and len(searches) < 400:
            searches.append(index.pairs())

    with ThreadPoolExecutor(4) as pool:
        readers = [pool.submit(search) for _ in range(4)]
        while len(searches) < 8:
            time.sleep(0.001)
        index.insert(500, sketcher.sketch([1]))
        inserted.set()
    assert all(reader.exception() is None for reader in readers)
    assert len(searches) < 400


def test_a_callback_that_misbehaves_gets_an_error_and_no_deadlock():
    sketch = ts.FastSketcher().sketch([1])
    deduplicator = ts.Deduplicator(ts.LshPlan(ts.FastSketcher()))
    deduplicator.add(0, sketch)
    with pytest.raises(TypeError, match="must return a number, not NoneType"):
        deduplicator.add(1, sketch, lambda _: None)
    with pytest.raises(ts.InvalidArgument, match="callback"):
        deduplicator.add(1, sketch, lambda _: deduplicator.add(2, sketch))
    assert deduplicator.add(1, sketch, lambda _: np.float32(1)) == (0, 1)


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("is_changing", [False, True])
def test_a_forked_child_never_waits_for_its_parents_threads(is_changing):
    script = f"""
import os, signal, threading, time, tabsketch as ts
sketcher = ts.FastSketcher()
one, plan = sketcher.sketch([1]), ts.LshPlan(sketcher, threshold=1, bands=8, rows=1)
index, deduplicator, busy = ts.LshIndex(plan), ts.Deduplicator(plan), threading.Event()
index.insert(range(1, 4000), sketcher.sketch_batch([[0]] * 3999))
deduplicator.add(0, one)

def work():
    while {is_changing}:
        deduplicator.add(1, one, lambda _: busy.set() or time.sleep(60))
    while True:
        busy.set()
        index.pairs()

threading.Thread(target=work, daemon=True).start()
busy.wait()
if os.fork() == 0:
    signal.alarm(20)
    try:
        index.insert(0, one)
        deduplicator.add(2, one)
        print("usable", flush=True)
    except ts.Error as error:
        print(error, flush=True)
    os._exit(0)
os.wait()
os._exit(0)
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.startswith("this process was forked" if is_changing else "usable")


def test_a_signal_stops_a_change_and_leaves_the_index_as_it_was():
    sketcher = ts.FastSketcher(size=16)
    count = 3_000_000
    batch = sketcher.sketch_batch(np.arange(count), np.arange(count + 1))
    index, ids = ts.LshIndex(ts.LshPlan(sketcher, bands=16, rows=1)), np.arange(count)
    groups = ts.MinHasher(size=1024).grouped()
    numbers = np.arange(1 << 26, dtype=np.uint32)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for call in [
            lambda: index.insert(ids, batch),
            lambda: groups.add(KEYS[: 1 << 26], numbers),
        ]:
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.15)
                call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert len(index) == 0
    assert groups[0] != ts.MinHasher(size=1024).sketch(numbers)
