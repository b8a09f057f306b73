"""Finite groups and their permutations, on integers alone."""
