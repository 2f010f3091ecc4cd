#!/usr/bin/env bash
# usage: tools/api_reference.sh
# Writes the API reference into build-reference/: C++ and C from the public headers, by Doxygen,
# and Python from the package's stubs and docstrings, by pdoc.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
out=$root/build-reference
rm -rf "$out"
mkdir -p "$out/headers/tabsketch/corpus"

# Doxygen reads only marked comments, so it gets copies in which all are marked: a header's first
# as that of the file, and one that follows code as that code's.
install_packages doxygen
for header in "$root"/include/tabsketch/{,corpus/}*.h; do
  sed -E -e '/NOLINT|^ *\/\/ ----|^(#endif|\}) +\/\//s| *//.*||' \
    -e 's|^( *)//|\1///|; t; s|  // |  ///< |' "$header" |
    sed '1i /// \\file' >"$out/headers/${header##*/include/}"
done
doxygen - <<END
PROJECT_NAME = tabsketch
INPUT = "$out/headers/tabsketch"
STRIP_FROM_PATH = "$out/headers"
STRIP_FROM_INC_PATH = "$out/headers"
RECURSIVE = YES
OUTPUT_DIRECTORY = "$out"
HTML_OUTPUT = cpp
EXTRACT_ALL = YES
EXCLUDE_SYMBOLS = internal TABSKETCH_*_H_
JAVADOC_AUTOBRIEF = YES
GENERATE_TREEVIEW = YES
GENERATE_LATEX = NO
HAVE_DOT = NO
QUIET = YES
WARN_IF_DOC_ERROR = NO
END
rm -r "$out/headers"

if ! python3 -c 'import pdoc, tabsketch.dask' 2>/dev/null; then
  install_packages "${build_packages[@]}"
  python_environment pdoc "${root}[dask]"
fi
# pdoc executes the stubs, so it gets a copy in which a class can name itself.
mkdir "$out/package"
cp -r "$(python3 -c 'import tabsketch; print(tabsketch.__path__[0])')" "$out/package"
sed -i '1i from __future__ import annotations' "$out/package/tabsketch/_core.pyi"
PYTHONPATH=$out/package${PYTHONPATH:+:$PYTHONPATH} \
  python3 -m pdoc --no-show-source --output-directory "$out/python" \
  tabsketch tabsketch._core tabsketch._types tabsketch.dask
rm -r "$out/package"

cat >"$out/index.html" <<'END'
<!DOCTYPE html>
<meta charset="utf-8">
<title>tabsketch API reference</title>
<h1>tabsketch API reference</h1>
<ul>
<li><a href="cpp/namespacetabsketch.html">C++</a>, also <a href="cpp/files.html">by header</a>
<li><a href="cpp/tabsketch__c_8h.html">C</a>
<li><a href="python/tabsketch/_core.html">Python</a>, and <a href="python/tabsketch/dask.html">Dask</a>
</ul>
END
echo "$out/index.html"
