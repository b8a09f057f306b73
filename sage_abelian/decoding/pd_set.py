"""Pickles name this module, so it must stay here."""

from .permutation.pd_set import PDSet

__all__ = ["PDSet"]
