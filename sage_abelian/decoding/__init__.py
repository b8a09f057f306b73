"""The systematic encoder, automorphisms, PD-sets and the permutation decoder."""
