"""Bounds and formulas that follow from how a code is made."""
