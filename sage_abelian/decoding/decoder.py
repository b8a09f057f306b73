"""Pickles name this module, so it must stay here."""

from .permutation.decoder import PermutationDecoder

__all__ = ["PermutationDecoder"]
