"""Build the compiled kernels; everything else is in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = "sage_abelian/_kernels"

# `make wheel` sets this: one wheel then serves every Python from 3.11 on.
STABLE_ABI = bool(os.environ.get("STABLE_ABI"))

# No -march flag: paths.hpp compiles each instruction set and picks one at run time.
extension = Extension(
    "sage_abelian._kernels.core",
    [f"{KERNELS}/core.pyx"],
    include_dirs=[KERNELS],
    depends=sorted(str(path) for end in ("hpp", "inc") for path in Path(KERNELS).rglob(f"*.{end}")),
    define_macros=[("Py_LIMITED_API", "0x030B0000")] if STABLE_ABI else [],
    py_limited_api=STABLE_ABI,
    language="c++",
    extra_compile_args=["-std=c++17", "-O3", "-g0", *os.environ.get("KERNEL_FLAGS", "").split()],
)

setup(
    ext_modules=cythonize([extension], build_dir="build"),
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if STABLE_ABI else {},
)
