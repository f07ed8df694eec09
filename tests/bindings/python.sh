#!/bin/bash
# python.sh PYTHON PACKAGE: installs a wheel, an sdist or `git` beside that Python's own packages,
# and tests it.
[ "$2" = git ] || package=$(realpath "$2")
source tests/bindings/prelude.sh
[ "$2" != git ] || { needs_git && package=git+file://$ROOT; }

# An old Python would bring a setuptools that is too old, with its pip.
"$1" -m venv --without-pip --system-site-packages environment
python=$PWD/environment/bin/python
"$python" -m pip install --quiet --no-index --no-build-isolation --no-cache-dir \
    --disable-pip-version-check "$package"
[ -f environment/lib/python*/site-packages/lzgif/py.typed ]
"$python" -m unittest discover --start-directory "$ROOT/tests/bindings" 2>log ||
    { cat log && false; }
echo "$("$python" --version), from ${2##*/}: $(tail -n 3 log | xargs)"
MPLBACKEND=agg run_examples "$ROOT/bindings/python/README.md" python "$python"
