#!/usr/bin/env bash
# Installs from an sdist, a wheel and a git URL, each into a fresh environment, and runs the
# README's session outside the checkout. The argument is a Python that has the package `build`.
set -euo pipefail
python=$1
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$python" -m build --outdir "$scratch/dist" >"$scratch/build.log" 2>&1 || { cat "$scratch/build.log"; exit 1; }
cd "$scratch"
sed -n '/^```pycon/,/^```$/{s/^```.*//;p}' "$checkout/README.md" >session.txt

fresh() {
    rm -rf env
    "$python" -m venv env
    env/bin/python -m pip install --quiet "$@"
}

# Older versions of pip refuse a git URL that has no host.
for source in dist/*.tar.gz dist/*.whl "git+file://localhost$checkout"; do
    [[ $source == git* ]] || source="file://$scratch/$source"
    fresh "sage-abelian[passagemath] @ $source"
    env/bin/python -m doctest -v session.txt | grep -E "^[1-9][0-9]* passed( and 0 failed)?\.$"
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
