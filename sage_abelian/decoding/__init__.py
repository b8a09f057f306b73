"""The algebraic, the nearest-codeword and the permutation decoder."""

from functools import partial

from .._moved import submodule

__getattr__ = partial(submodule, __name__)
