# The tests, `tabsketch report` and a wheel, on each system that GitHub offers.
name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Install the tools of the test scripts
        if: runner.os == 'macOS'
        run: |
          brew install bash coreutils gnu-sed gnu-time grep ninja xz zstd
          for tool in coreutils gnu-sed gnu-time grep; do
            echo "$(brew --prefix "$tool")/libexec/gnubin" >>"$GITHUB_PATH"
          done
      - name: Build and test
        run: tools/test.sh -DTABSKETCH_BUILD_BENCHMARKS=OFF
      - name: Verify and time this CPU
        shell: bash # With pipefail.
        run: build/tabsketch report | tee -a "$GITHUB_STEP_SUMMARY"

  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Build a portable wheel
        if: runner.os == 'Linux'
        run: tools/build_wheel.sh "$(command -v python)"
      - name: Build a wheel that needs none of Homebrew's libraries
        if: runner.os == 'macOS'
        run: python -m pip wheel --no-deps --wheel-dir build-wheels .
        env:
          CMAKE_ARGS: -DTABSKETCH_SYSTEM_LIBRARIES=OFF
      - name: Install it, and run the tests of earlier releases
        run: |
          python -m pip install build-wheels/*.whl pytest
          tabsketch verify
          python -m pytest tests/release -k 'not dask'
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: build-wheels/*.whl
