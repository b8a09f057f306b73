"""The lemmas and the units of work on which a lower bound depends."""
