"""Searches that draw codes at random, and prove the distances of the best."""
