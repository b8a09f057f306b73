"""Encoders, on arrays of labels and as Sage's classes."""
