"""Minimum distances and weight distributions."""
