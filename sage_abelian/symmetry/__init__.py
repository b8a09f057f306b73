"""Finding the automorphisms of a code, and equivalences between codes."""
