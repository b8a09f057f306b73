"""Matrices and codes as text: reading what people have saved, and writing for other systems."""
