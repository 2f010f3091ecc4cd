"""The tabsketch command that the package installs."""

import os
import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest

COMMAND = Path(sysconfig.get_path("scripts")) / "tabsketch"


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["dedup", "-", "--input", "lines"], 0), (["count", b"caf\xe9"], 1), (["dedup", "-x"], 2)],
)
def test_it_is_the_program(root, arguments, status):
    ours, theirs = (
        subprocess.run([program, *arguments], input=b"a\nb\na\n", capture_output=True)
        for program in (COMMAND, root / "build" / "tabsketch")
    )
    assert (ours.returncode, ours.stdout, ours.stderr) == (status, theirs.stdout, theirs.stderr)


def test_a_closed_pipe_ends_it_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([COMMAND, "cpu"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (-signal.SIGPIPE, b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_and_removes_the_unfinished_output(tmp_path, number):
    command = [COMMAND, "dedup", "-", "--input", "lines", "-o", tmp_path / "kept"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    # A shell ignores SIGINT in a job that it starts in the background.
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL), **pipes
    ) as process:
        # This is more than a pipe holds, so it returns only once the job is reading.
        process.stdin.write(b"a line\n" * 200_000)
        process.stdin.flush()
        assert len(os.listdir(tmp_path)) == 1
        process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (-number, b"")
    assert os.listdir(tmp_path) == []
