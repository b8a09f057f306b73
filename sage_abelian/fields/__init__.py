"""Finite fields: labels for their elements, roots of unity, and splitting fields."""
