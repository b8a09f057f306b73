#!/usr/bin/env bash
# Installs the package into SageMath by the README's own line, and runs the README's session and the
# quick tests there. The first argument is "conda" or "debian", and any others go to pytest.
# Under conda it builds the manual too.
# CONDA_SAGE may name an environment to use and keep, in place of a new one.
set -euo pipefail
source tests/environments/debian.sh
distribution=$1
shift

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/source"
git ls-files --cached --others --exclude-standard | tar -cT - | tar -xC "$scratch/source"
cd "$scratch/source"
export DOT_SAGE=$scratch/dot-sage PIP_QUIET=1 PIP_ROOT_USER_ACTION=ignore

if [[ $distribution == conda ]]; then
    prefix=${CONDA_SAGE:-$scratch/sage}
    [[ -x $prefix/bin/sage ]] ||
        micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge "sage>=10"
    set +u # conda's own scripts read variables that are not set
    eval "$(micromamba shell activate --shell bash --prefix "$prefix")"
    set -u
    install=$(grep "# in SageMath from conda-forge" README.md)
    python=(python) pip=(python -m pip install) doctest=(python -m sage.doctest)
else
    need_packages sagemath gap-guava python3-pip python3-dev g++
    # Debian's pip installs for a user. That user's folder is a scratch one.
    export PATH=/usr/bin:/bin PYTHONUSERBASE=$scratch/user
    install=$(grep "# in Debian's SageMath" README.md)
    python=(sage -python) pip=(sage -pip install --user --break-system-packages) doctest=(sage -t)
fi

eval "$install"
"${pip[@]}" pytest pytest-xdist hypothesis distributed nbclient ipykernel
if PIP_QUIET=0 "${python[@]}" -m pip list 2>/dev/null | grep -i passagemath; then exit 1; fi

mv sage_abelian docstrings # so that everything imports the installed copy
"${python[@]}" -c "import sage.version; print('SageMath', sage.version.version)"
sed -n '/^```pycon/,/^```$/{s/^```.*//;p}' README.md >session.txt
"${python[@]}" -m doctest -v session.txt >session.log || { cat session.log && exit 1; }
grep -E "^[1-9][0-9]* passed( and 0 failed)?\.$" session.log
PYTHONPATH=$PWD/tests/environments "${doctest[@]}" \
    --environment=sagemath_globals --optional=sage --force-lib --nthreads 2 docstrings doc/*.rst
if [[ $distribution == conda ]]; then
    "${pip[@]}" "sphinx>=8" furo
    make doc BIN="$prefix/bin" READY=
fi
"${python[@]}" -m pytest --quiet --numprocesses 2 --dist worksteal -m "not slow" "$@"
