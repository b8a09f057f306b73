"""The names that doctests start with under SageMath."""

import warnings

from sage.all import *  # noqa: F403
from sage.all import GF, codes

# Inside its first CyclicCode, SageMath 9.5 warns that a class of its own is experimental.
with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)
    codes.CyclicCode(field=GF(2), length=7, D=[1])
