#!/usr/bin/env bash
# Builds one manylinux wheel for Python 3.11 and later. The arguments are a Python that has the
# packages `build` and `auditwheel`, and the folder for the wheel.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# It is built from the sdist, so that no file of an earlier build gets in.
STABLE_ABI=1 "$1" -m build --outdir "$scratch" >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
# The kernels need only the system's libraries, so nothing is bundled or patched.
"$1" -m auditwheel repair --patcher none --strip --wheel-dir "$2" "$scratch"/*.whl
cp "$scratch"/*.tar.gz "$2"
