"""Linear algebra on arrays of labels: bases, users' matrices, and monomial maps."""
