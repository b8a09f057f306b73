#!/usr/bin/env bash
# The tests under Debian's SageMath, with no passagemath. Missing Debian packages are installed.
set -euo pipefail
packages=(sagemath gap-guava python3-venv python3-dev g++)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}"
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/source"
git ls-files --cached --others --exclude-standard | tar -cT - | tar -xC "$scratch/source"
cd "$scratch"

# Debian keeps pip out of its own Python. With this environment first on the path, `sage` uses it.
/usr/bin/python3 -m venv --system-site-packages env
export PATH=$scratch/env/bin:/usr/bin:/bin
sage -pip install --quiet "./source[test]"
if sage -pip list 2>/dev/null | grep -i passagemath; then exit 1; fi

cd source
sage -python -c "import sage.version; print('SageMath', sage.version.version)"
sage -python -P -m pytest --quiet --numprocesses 2 "$@"
mv sage_abelian docstrings  # so that the examples import the installed copy
sage -python /usr/bin/sage-runtests --optional=sage --force-lib --nthreads 2 docstrings doc/*.rst
