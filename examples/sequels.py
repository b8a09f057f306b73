"""The paper's sequels: a Reed-Muller code's information set, and a word that is decoded."""

from sage_abelian import AffineInvariantCode

code = AffineInvariantCode.reed_muller(2, 1, 10)
print(f"\nThe sequels: the {code}, d = {code.minimum_distance()}")
print("its information set:", code.information_set())
decoder = code.decoder("Permutation")
errors = decoder.decoding_radius()
sent = sum(code.gens()[::2])
received = sent + code.ambient_space()([t % 5 == 0 and t < 5 * errors for t in range(1024)])
print(f"{errors} errors corrected: {decoder.decode_to_code(received) == sent}")
