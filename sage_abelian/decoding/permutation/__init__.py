"""Permutation decoding, for any code with a group and an information set."""
