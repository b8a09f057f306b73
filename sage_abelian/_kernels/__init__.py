"""Compiled loops over plain buffers. They know nothing of Sage and run without the GIL."""
