#!/usr/bin/env bash
# Installs from an sdist, a wheel and a git URL, each into a fresh environment, and runs the
# README's session outside the checkout. The wheel gets no compiler. The argument is a Python that
# can run scripts/wheel.sh; WHEEL_PYTHON may name a later one to try the wheel with.
set -euo pipefail
python=$1
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
scripts/wheel.sh "$python" "$scratch/dist"
cd "$scratch"
sed -n '/^```pycon/,/^```$/{s/^```.*//;p}' "$checkout/README.md" >session.txt

fresh() {
    rm -rf env
    "$python" -m venv env
    env/bin/python -m pip install --quiet "$@"
}

run_the_session() {
    env/bin/python -m doctest -v session.txt >session.log
    grep -E "^[1-9][0-9]* passed( and 0 failed)?\.$" session.log
}

"$python" -m venv env
wheel=$(echo dist/*-abi3-manylinux*.whl)
PATH=$scratch/env/bin env/bin/python -m pip install --quiet --only-binary :all: "$wheel[passagemath]"
PATH=$scratch/env/bin env/bin/python -m doctest session.txt
run_the_session
echo "ok: $wheel, with no compiler"

# From Python 3.13 on, passagemath's memory_allocator has no wheel, so pip may compile that.
if [[ ${WHEEL_PYTHON:-} ]]; then
    python=$WHEEL_PYTHON fresh "$wheel[passagemath]"
    run_the_session
    echo "ok: the same wheel under $("$WHEEL_PYTHON" --version)"
fi

# Older versions of pip refuse a git URL that has no host.
for source in dist/*.tar.gz "git+file://localhost$checkout"; do
    [[ $source == git* ]] || source="file://$scratch/$source"
    fresh "sage-abelian[passagemath] @ $source"
    run_the_session
    echo "ok: $source"
done

fresh dist/*.whl
if env/bin/python -c "import sage_abelian" 2>error.txt; then exit 1; fi
grep -q 'pip install ".\[passagemath\]"' error.txt
echo "ok: without Sage, the error gives the command"

env/bin/python -m pip install --quiet passagemath-modules passagemath-pari
cp "$checkout/tests/environments/minimal.py" .
env/bin/python minimal.py
echo "ok: passagemath-modules and passagemath-pari alone"
