"""Designing codes: listings, best codes, tables and prescribed check positions."""
