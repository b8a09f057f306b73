"""Orbits, defining sets, the staircase and the apparent distance: integers only."""
