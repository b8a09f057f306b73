"""Build the compiled kernels; everything else is in pyproject.toml."""

import os
from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = "sage_abelian/_kernels"

# No -march flag: paths.hpp compiles each instruction set and picks one at run time.
extension = Extension(
    "sage_abelian._kernels.core",
    [f"{KERNELS}/core.pyx"],
    include_dirs=[KERNELS],
    depends=sorted(glob(f"{KERNELS}/*.hpp") + glob(f"{KERNELS}/*.inc")),
    language="c++",
    extra_compile_args=["-std=c++17", "-O3", "-g0", *os.environ.get("KERNEL_FLAGS", "").split()],
)

setup(ext_modules=cythonize([extension], build_dir="build"))
