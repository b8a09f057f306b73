"""Sage's interface to the package: the classes of codes, and their methods by subject."""

# Every code has methods that make derived codes, and those codes inherit the methods. So
# constructions.py cannot import derived.py. It is imported here, once, and they reach it by name.
from ..codes import derived as derived
