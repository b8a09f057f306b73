"""Fields, roots of unity, the check tensor, idempotents and matrices."""
