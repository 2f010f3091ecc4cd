"""The installed package, its documentation, and the files that it shares with C++."""

import doctest
import importlib.metadata
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tabsketch as ts


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def test_the_readme_example_runs_outside_the_checkout(root, tmp_path):
    example = python_blocks(root / "README.md")[0]
    assert len(example.strip().splitlines()) <= 10
    command = [sys.executable, "-c", example]
    output = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True)
    promised = re.findall(r"^print\(.*  # (.*)$", example, re.MULTILINE)
    assert promised
    assert set(promised) <= set(output.stdout.splitlines())
    assert output.stderr == ""


@pytest.mark.parametrize("page", ["python.md", "dask.md", "columns.md", "specification-text.md"])
def test_the_manual_tells_the_truth(root, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sessions = [block for block in python_blocks(root / "docs" / page) if ">>>" in block]
    test = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, page, None, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted > (1 if page == "specification-text.md" else 10)
    assert result.failed == doctest.testmod(ts).failed == 0


def test_every_public_name_has_a_docstring_and_a_stub():
    package = Path(ts.__file__).parent
    stubs = (package / "_core.pyi").read_text()
    assert (package / "py.typed").exists()
    for name, value in inspect.getmembers(ts._core, callable):
        assert value.__doc__, name
        assert re.search(rf"^(class|def) {name}\b", stubs, re.MULTILINE), name


def test_the_extension_needs_only_the_system_runtime_and_the_readers_of_files():
    linked = subprocess.run(["ldd", ts._core.__file__], check=True, capture_output=True, text=True)
    needed = set(re.findall(r"(\S+?)\.so\S* =>", linked.stdout))
    runtime = {"libc", "libm", "libstdc++", "libgcc_s", "libpthread", "libdl"}
    assert {"libc"} <= needed <= runtime | {"libsimdjson", "libz", "libzstd", "liblzma", "libbz2"}


def test_the_version_is_that_of_the_library(root):
    assert f"project(tabsketch VERSION {ts.__version__} " in (root / "CMakeLists.txt").read_text()
    assert importlib.metadata.version("tabsketch") == ts.__version__


def test_the_fixtures_of_the_cpp_library_open(root):
    fixtures = sorted((root / "tests" / "fixtures").glob("*.tsk"))
    assert len(fixtures) >= 12
    for path in fixtures:
        data = path.read_bytes()
        owners = {"index": ts.LshIndex, "batch": ts.AlignedBatch, "search": ts.NeighborSearch}
        load = next((o for word, o in owners.items() if word in path.name), ts).from_bytes
        again = load(data).to_bytes()
        assert load(again).to_bytes() == again
        assert again == data or "on-disk" in path.name
        with pytest.raises(ts.FormatError):
            load(data[:-1])


def test_python_and_the_program_read_each_others_sketches(program, tmp_path):
    sketcher = ts.FastSketcher(size=256, seed=5)
    items = [f"item {number}" for number in range(300)]
    lines, theirs, ours = (tmp_path / name for name in ("lines.txt", "theirs.tsk", "ours.tsk"))
    lines.write_text("\n".join(items))
    options = ["--size", 256, "--seed", 5, "-o", theirs]

    program("sketch", lines, *options)
    shingles = ts.Shingler(seed=5).keys(lines.read_text())
    assert ts.from_bytes(theirs.read_bytes()) == sketcher.sketch(shingles)
    program("sketch", lines, "--input", "lines", *options)
    assert ts.AlignedSketch.from_bytes(theirs.read_bytes()) == sketcher.sketch(items)

    half = sketcher.sketch(items[:150])
    ours.write_bytes(half.to_bytes())
    report = json.loads(program("compare", ours, theirs, "--json"))
    expected = ts.jaccard(half, sketcher.sketch(items)).value
    assert report["jaccard"] == pytest.approx(expected, abs=1e-4)
