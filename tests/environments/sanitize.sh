#!/usr/bin/env bash
# The kernel tests on a build with ASan and UBSan. The argument is a Python that has Sage.
# The eight-lane loops are emulated, so they are checked on every x86-64 processor.
set -euo pipefail
python=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r sage_abelian doc scripts tests setup.py pyproject.toml README.md LICENSE "$scratch"
cd "$scratch"
rm -f sage_abelian/_kernels/*.so

"$python" -m pip install --quiet --target tools "setuptools>=77" "Cython>=3.1"
checks="-fsanitize=address,undefined -fno-sanitize-recover=all"
KERNEL_FLAGS="-O1 -g1 $checks -D_GLIBCXX_ASSERTIONS -DEMULATE_AVX512 -Wno-psabi" LDFLAGS="$checks" \
    PYTHONPATH=tools "$python" setup.py --quiet build_ext --inplace

# Python is not built with ASan, so its runtime is preloaded, with the C++ library whose
# exceptions it intercepts. Python itself frees little at exit, and GAP scans the real stack.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)"
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0:detect_stack_use_after_return=0 PYTHONPATH=$scratch
"$python" -c "from sage_abelian._kernels import core; assert core.__file__.startswith('$scratch'); print(core.paths())"
"$python" -m pytest --quiet --numprocesses 2 \
    tests/{kernels,decoding,encoding} tests/distance/test_{proofs,clusters,distances_and_weights}.py \
    tests/search/test_{listings_and_best_codes,tables_and_census,random_families,group_families}.py \
    tests/symmetry/test_detection.py
"$python" -m pytest --quiet --numprocesses 2 -m "not slow" \
    tests/distance/test_{descent,short_ways}.py tests/search/test_lattices.py

# The checker is a program of its own, so the usual kernels write its certificates.
unset LD_PRELOAD PYTHONPATH
cd "$OLDPWD"
CHECKER_FLAGS="-O1 $checks -D_GLIBCXX_ASSERTIONS" "$python" -m pytest --quiet tests/certificate
