"""Group algebras and their modules, and polynomials as text."""
