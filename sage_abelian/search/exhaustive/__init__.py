"""Searches that try every code on a group, up to equivalence."""
