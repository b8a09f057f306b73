#!/usr/bin/env bash
# The tests under Debian's SageMath, with no passagemath. Missing Debian packages are installed.
set -euo pipefail
source tests/environments/debian.sh
need_packages sagemath gap-guava python3-pip python3-dev g++

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/source"
git ls-files --cached --others --exclude-standard | tar -cT - | tar -xC "$scratch/source"
cd "$scratch"

# Debian asks for these flags before pip may install for a user. That user's folder is a scratch one.
export PATH=/usr/bin:/bin PYTHONUSERBASE=$scratch/user DOT_SAGE=$scratch/dot-sage
sage -pip install --quiet --user --break-system-packages --no-warn-script-location "./source[test]"
if sage -pip list 2>/dev/null | grep -i passagemath; then exit 1; fi

cd source
sage -python -c "import sage.version; print('SageMath', sage.version.version)"
mv sage_abelian docstrings  # so that everything imports the installed copy
sage -python -m pytest --quiet --numprocesses 2 "$@"
PYTHONPATH=$PWD/tests/environments \
    sage -t --environment=sagemath_globals --optional=sage --force-lib --nthreads 2 docstrings doc/*.rst
