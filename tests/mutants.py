"""Put one soundness fault at a time into a scratch copy, and fail if the tests miss one.

Arguments, if any, choose the mutants whose names contain them.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
LEMMAS = "distance/test_proofs.py -k light_support"
PROOFS = "distance/test_proofs.py -k brute_force"
LISTS = "distance/test_proofs.py -k lists_every"

# The name, the file, its text, the faulty text, and the tests that must notice.
MUTANTS = [
    (
        "a plan's cover is not checked",
        "distance/trusted/step.py",
        "        check_cover(proof, batches)\n",
        "",
        "distance/test_trusted_core.py",
    ),
    (
        "a plan's premise is not checked",
        "distance/trusted/step.py",
        "        check_premise(proof, symmetry, wider)\n",
        "",
        "distance/test_trusted_core.py",
    ),
    (
        "a Hermitian dual keeps the factors of its maps",
        "codes/derived.py",
        "symmetry.conjugated(self._conjugation).on_dual()",
        "symmetry.on_dual()",
        "codes/test_every_class.py -k hermitian",
    ),
    (
        "a sum keeps every map of its parts",
        "codes/bare.py",
        "candidates.where(keeps(self.basis)) if maps else candidates",
        "candidates",
        "codes/test_every_class.py -k sum_and",
    ),
    (
        "joins do nothing",
        "distance/trusted/units.py",
        "for join in batch.joins:",
        "for join in ():",
        PROOFS,
    ),
    (
        "one message weight too few",
        "distance/trusted/batches.py",
        "range(1, min(len(outline.lows), target) + 1)",
        "range(1, min(len(outline.lows), target))",
        PROOFS,
    ),
    (
        "the averaging bound is off by one",
        "distance/trusted/proofs.py",
        "_share(orbits, sets, target) + 1",
        "_share(orbits, sets, target)",
        LEMMAS,
    ),
    (
        "the transitive averaging bound is off by one",
        "distance/trusted/proofs.py",
        "target * size // len(order)",
        "(target - 1) * size // len(order)",
        LEMMAS,
    ),
    (
        "averaging takes the least covered orbit",
        "distance/trusted/proofs.py",
        "np.maximum(sizes, 1)).max()",
        "np.maximum(sizes, 1))[sizes > 0].min()",
        LEMMAS,
    ),
    (
        "the bound rises to target + 2",
        "distance/trusted/proved.py",
        "step.proof.target + 1",
        "step.proof.target + 2",
        "distance/test_proofs.py -k only_finished",
    ),
    (
        "a stopped unit counts as finished",
        "distance/trusted/proved.py",
        "if outcome.finished:",
        "if True:",
        "distance/test_proofs.py -k only_finished",
    ),
    (
        "a unit hides that it stopped",
        "distance/trusted/units.py",
        "return Outcome(False, lightest",
        "return Outcome(True, lightest",
        "distance/test_proofs.py -k says_so",
    ),
    (
        "parity flats need one column more",
        "distance/trusted/units.py",
        "len(flat) < proof.target",
        "len(flat) <= proof.target",
        PROOFS,
    ),
    (
        "flats start in the first orbit only",
        "distance/trusted/proofs.py",
        "int(np.count_nonzero(~others))",
        "1",
        PROOFS,
    ),
    (
        "the cycle lemma is strict across blocks",
        "distance/trusted/proofs.py",
        "(ends < self.block)) //",
        "1) //",
        LEMMAS,
    ),
    (
        "the cycle lemma holds within parts",
        "distance/trusted/proofs.py",
        "((ends - start) * target",
        "(np.arange(1, self.length + 1) * target",
        LEMMAS,
    ),
    (
        "the cycle lemma has one leader for all rows",
        "distance/trusted/proofs.py",
        "% ring.block < ring.rows)",
        "% ring.block < 1)",
        LEMMAS,
    ),
    (
        "a part of a block gets too small a share",
        "distance/trusted/proofs.py",
        "(caps[-1] - before) * part //",
        "(caps[-1] - before) * (part - 1) //",
        LEMMAS,
    ),
    (
        "the filter's budget is too small",
        "distance/trusted/proofs.py",
        ":: FILTER] + len(free))",
        ":: FILTER] - 1)",
        LEMMAS,
    ),
    (
        "the filter is one too tight",
        "distance/trusted/units.py",
        "words), bonus)",
        "words) - 1, -1)",
        PROOFS,
    ),
    (
        "free places count against the cap",
        "distance/trusted/proofs.py",
        "+ np.arange(1, len(free) + 1)",
        "+ np.zeros(len(free), int)",
        LEMMAS,
    ),
    (
        "multipliers lose a leader",
        "distance/trusted/proofs.py",
        "sorted(leaders.tolist())",
        "sorted(leaders.tolist())[:1]",
        LEMMAS,
    ),
    (
        "the cuts leave a gap",
        "distance/trusted/batches.py",
        "max(low, following)",
        "max(low, following + 1)",
        LISTS,
    ),
    (
        "a resumed step skips a piece",
        "distance/stored_steps.py",
        'step.done = list(state["done"])',
        "step.done = [b.pieces for b in batches]",
        PROOFS,
    ),
    (
        "outside keeps a group that moves the code",
        "theorems/outside.py",
        "of_subcode).where(keeps(self.basis))",
        "of_subcode)",
        "distance/test_proofs.py -k moves_the_code",
    ),
    (
        "a grid ignores a fixed head",
        "symmetry/shifts.py",
        "np.arange(axes[0].start, axes[0].stop)",
        "np.arange(axes[0].stop - axes[0].start)",
        "symmetry/test_detection.py -k head",
    ),
    (
        "outside keeps a group that moves the subcode",
        "theorems/outside.py",
        "of_code.where(keeps(self._subcode)) if",
        "of_code if",
        "distance/test_proofs.py -k outside",
    ),
    (
        "self-orthogonal is taken for doubly even",
        "distance/trusted/divisibility.py",
        " or (even.sum(axis=1) % 4).any()",
        "",
        "distance/test_proofs.py -k impossible",
    ),
    (
        "McEliece's modulus is one power too high",
        "theorems/abelian_weights.py",
        "modulus, reached = 1, step",
        "modulus, reached = p, step",
        "theorems/test_bounds_from_zeros.py -k mceliece",
    ),
    (
        "Roos allows one hole more",
        "theorems/zero_patterns.py",
        "count, run - 1, n",
        "count, run, n",
        "theorems/test_bounds_from_zeros.py -k each_pattern",
    ),
    (
        "Hartmann-Tzeng takes any step",
        "theorems/zero_patterns.py",
        "others[common <= run]",
        "others",
        "theorems/test_bounds_from_zeros.py -k each_pattern",
    ),
    (
        "the shift bound forgets the other orbits",
        "theorems/zero_patterns.py",
        "        while waiting:",
        "        while False:",
        "theorems/test_bounds_from_zeros.py -k each_pattern",
    ),
    (
        "Jensen's inner codes do not add up",
        "theorems/jensen.py",
        "np.array(leaders)",
        "np.array(leaders[-1:])",
        "theorems/test_bounds_from_zeros.py -k against_counting",
    ),
    (
        "a subcode of a product is taken for the product",
        "theorems/reductions.py",
        "for z in factors) == self._ideal.dimension",
        "for z in factors) >= self._ideal.dimension",
        "theorems/test_bounds_from_zeros.py -k all_codes_of_a_group",
    ),
    (
        "puncturing costs no weight",
        "theorems/formulas.py",
        "max(1, d - count)",
        "d",
        "codes/test_modules_and_constructions.py -k constructions_against",
    ),
    (
        "a bound from format 1 is believed",
        "distance/doubts.py",
        "suspect = could_be_false(shape, engine.proved.weights.down(lower - 1))",
        "suspect = False",
        "distance/test_checkpoints_of_1_0_0.py",
    ),
    (
        "a holder rules out a code that lacks one of its orbits",
        "search/exhaustive/holders.py",
        "lacking.min(axis=1) == 0",
        "lacking.min(axis=1) <= 1",
        "search/test_tables_and_census.py -k a_holder",
    ),
    (
        "the sieve drops codes that beat their threshold by one",
        "search/exhaustive/sifting.py",
        "        thresholds,\n",
        "        [b + 1 for b in thresholds],\n",
        "search/test_tables_and_census.py -k the_sieve",
    ),
    (
        "classes grow only by an orbit that is alone in its profile",
        "search/exhaustive/sifting.py",
        "== values.max(axis=1)\n",
        "> np.sort(values)[:, -2]\n",
        "search/test_tables_and_census.py -k met_once",
    ),
    (
        "the checker's caps are one part too tight",
        "certificate/check.cpp",
        "((turn[x] - 1) * whole + share)",
        "((turn[x] - 1) * whole)",
        "certificate/test_certificates.py",
    ),
    (
        "the checker takes the share of one orbit, and not the greatest",
        "certificate/check.cpp",
        "*std::max_element(caps.begin(), caps.end())",
        "caps.back()",
        "certificate/test_certificates.py",
    ),
    (
        "the checker takes any ternary rows of divisible weights for orthogonal",
        "certificate/check.cpp",
        "orthogonal &= product == 0;",
        "orthogonal &= product == 0 || field.q == 3;",
        "certificate/test_certificates.py",
    ),
    (
        "the checker takes any even rows over GF(4) for orthogonal",
        "certificate/check.cpp",
        "orthogonal &= product == 0;",
        "orthogonal &= product == 0 || field.q == 4;",
        "certificate/test_certificates.py",
    ),
    (
        "the checker takes weights 0 modulo 4 for doubly even",
        "certificate/check.cpp",
        "field.q == 2 ? 2 : 1",
        "field.q == 2 ? 4 : 1",
        "certificate/test_certificates.py",
    ),
    (
        "a survivor counts as proved once it is screened",
        "search/randomised/survivors.py",
        "            if engine.proved.lower < goal:\n                return False\n",
        "            return True\n",
        "search/test_random_families.py -k false_survivor",
    ),
    (
        "Construction XX swaps its tails",
        "theorems/formulas.py",
        "first + two, second + one",
        "first + one, second + two",
        "search/test_random_families.py -k construction_xx",
    ),
    (
        "affine invariance is tested on base-q digits",
        "codes/affine_invariant.py",
        ".mask), ambient.alphabet.p",
        ".mask), ambient.alphabet.q",
        "codes/test_affine_invariant.py -k a_translation_keeps",
    ),
    (
        "counting passes a set of errors that fills its share exactly",
        "decoding/permutation/verdict.py",
        "inside[orbits] < sizes[orbits]",
        "inside[orbits] <= sizes[orbits]",
        "decoding/test_pd_sets_of_any_group.py -k brute_force",
    ),
    (
        "Pálfy's hypothesis always holds",
        "symmetry/multipliers.py",
        "return all(e == 1",
        "return True or all(e == 1",
        "symmetry/test_equivalence.py -k no_multiplier",
    ),
    (
        "Construction X's guard is dropped",
        "codes/combined.py",
        "if subcode.dimension + tail.dimension < code.dimension:",
        "if False:",
        "codes/test_modules_and_constructions.py -k short_a_tail",
    ),
    (
        "puncturing ignores a fall in dimension",
        "codes/derived.py",
        "if loses_no_word and self",
        "if self",
        "codes/test_modules_and_constructions.py -k lowers_the_dimension",
    ),
    (
        "factors are not inverted on the dual",
        "linear/monomials.py",
        "maps = (g.on_dual(self.alphabet) for g in self.maps)",
        "maps = self.maps",
        "codes/test_modules_and_constructions.py -k inverted_on_the_dual",
    ),
    (
        "a part's owner is not checked on resuming",
        "distance/leads.py",
        "if json.loads(json.dumps(part.definition.owner)) == owner:",
        "if True:",
        "work/test_checkpoints.py -k other_parts",
    ),
    (
        "clusters leave out the last orbit",
        "distance/trusted/proofs.py",
        "clusters=Clusters(order, starts)",
        "clusters=Clusters(order, starts[: max(1, len(starts) - 1)])",
        "distance/test_clusters.py -k alone",
    ),
    (
        "pieces of a cluster search share their residues",
        "distance/trusted/units.py",
        "piece, residue = divmod(piece, modulus)",
        "residue = piece % modulus",
        "distance/test_clusters.py -k wherever",
    ),
    (
        "a cluster search resumes on other checks",
        "distance/stored_steps.py",
        'if search["checks"] != _digest(subject.checks):',
        "if False:",
        "distance/test_clusters.py -k same_checks",
    ),
    (
        "a cluster is given up one column early",
        "_kernels/distance/clusters.hpp",
        "count <= left * checks.heaviest_column",
        "count < left * checks.heaviest_column",
        "distance/test_clusters.py -k alone",
    ),
    (
        "a cluster is closed by the wrong sign",
        "_kernels/distance/clusters.hpp",
        "key_of({x, field->neg(c)})",
        "key_of({x, c})",
        "distance/test_clusters.py -k wherever",
    ),
    (
        "positions stay barred after their stabiliser is refunded",
        "_kernels/distance/clusters.hpp",
        "        lift_bars(kept);\n        charge(last.index, -1);",
        "        if (cluster.size() < 2) lift_bars(kept);\n        charge(last.index, -1);",
        "distance/test_clusters.py -k pruning",
    ),
    (
        "a descent's windows are not checked",
        "distance/trusted/towers.py",
        "            check_lifting(lifting, target - weight, step)\n",
        "            pass\n",
        "distance/test_descent.py -k unsound",
    ),
    (
        "a descent may leave the zero word to nobody",
        "distance/trusted/towers.py",
        '    raise UnsoundPlan("no climb lifts the zero word")',
        "    return towers",
        "distance/test_descent.py -k unsound",
    ),
    (
        "a descent's further climb takes too small a subcode",
        "distance/trusted/towers.py",
        "rows[pivots >= width, width:]",
        "rows[pivots >= width, width:][1:]",
        "distance/test_descent.py -k outside_a_subcode",
    ),
    (
        "a descent uses maps that break its fibres",
        "distance/trusted/towers.py",
        "acts = (moved == images[:, numbers]).all(axis=1)",
        "acts = (moved == images[:, numbers]).any(axis=1)",
        "distance/test_descent.py -k multipliers",
    ),
    (
        "a descent uses maps that break its coefficients",
        "distance/trusted/towers.py",
        "        acts &= (ratios == ratios[:, leaders[numbers]]).all(axis=1)\n",
        "",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent anchors a fibre that no map turns",
        "distance/trusted/towers.py",
        "bool(reached.all())",
        "True",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent drops a check of a lifting",
        "distance/trusted/towers.py",
        "np.arange(len(parity)))[1]]",
        "np.arange(len(parity)))[1][1:]]",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent forgets the work that a unit hands back",
        "distance/trusted/descent_step.py",
        "for bundle in outcome.rest:",
        "for bundle in outcome.rest[1:]:",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent compares a lift with images that lack the anchor",
        "_kernels/descent/tower.hpp",
        "other < own && anchored",
        "other < own",
        "distance/test_descent.py -k many_codes",
    ),
    (
        "a descent takes any map for one of the stabiliser",
        "_kernels/descent/tower.hpp",
        "other == own && fixes(lift.word, g)",
        "true",
        "distance/test_descent.py -k many_codes",
    ),
    (
        "a descent takes a lift for one of an earlier window",
        "_kernels/descent/lifter.inc",
        "outside <= caps[earlier]",
        "outside <= caps[earlier] + 2",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent's probes stop one item early",
        "_kernels/descent/lifter.inc",
        "if (room <= table_cap ||",
        "if (room <= table_cap + 2 ||",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent skips a branch when it puts work off",
        "_kernels/descent/lifter.inc",
        "path, i + 1,",
        "path, i + 2,",
        "distance/test_descent.py -k many_codes",
    ),
    (
        "a descent's sieve forgets the pairs",
        "_kernels/descent/sieve.inc",
        "weight + 2 <= target",
        "weight + 3 <= target",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent overrates the erased fibres",
        "_kernels/descent/solvers.inc",
        "floor.widest == 2 ? 2 * ones : ones",
        "2 * ones + (ones > 0)",
        "distance/test_descent.py -k against_brute_force",
    ),
    (
        "a descent believes its first 64 checks",
        "_kernels/descent/solvers.inc",
        "            if (syndrome) return;\n",
        "            if (syndrome && i == 0) return;\n",
        "distance/test_descent.py -k left_out",
    ),
    (
        "a packing of checks may equal what is left",
        "_kernels/distance/clusters.hpp",
        "if (++packed > left) return true;",
        "if (++packed >= left) return true;",
        "distance/test_clusters.py -k pruning",
    ),
    (
        "a word may not cover half of a stabiliser",
        "_kernels/distance/clusters.hpp",
        "funds.push_back(int(support.size()) - 1);",
        "funds.push_back(int(support.size()) - 2);",
        "distance/test_clusters.py -k pruning",
    ),
    (
        "a tie with a stabiliser goes to its last position",
        "_kernels/distance/clusters.hpp",
        "std::min_element(support.begin()",
        "std::max_element(support.begin()",
        "distance/test_clusters.py -k pruning",
    ),
    (
        "any map is believed to exchange X and Z",
        "codes/logicals.py",
        "filter(exchanges, candidates())",
        "candidates()",
        "codes/test_quantum_families.py -k wrong_hint",
    ),
    (
        "a Reed–Muller matrix is judged by one row",
        "theorems/evaluations.py",
        "for rows in basis.rows[:1], basis.rows:",
        "for rows in [basis.rows[:1]]:",
        "distance/test_short_ways.py -k reed_muller_matrices",
    ),
    (
        "a code one short of MDS gets the formula",
        "distance/questions.py",
        "engine.proved.sure.value > n - k",
        "engine.proved.upper >= n - k",
        "distance/test_short_ways.py -k nearly",
    ),
    (
        "a map that passes the probes is believed",
        "symmetry/probes.py",
        "return self._keeps(g)",
        "return True",
        "symmetry/test_detection.py -k only_passes",
    ),
    (
        "the checks of a twisted dual are shifted with the wrong twist",
        "rings/module.py",
        "shift.on_dual(alphabet) if self._checking else shift",
        "shift",
        "distance/test_clusters.py -k twisted_generators",
    ),
    (
        "every extension gains one in distance",
        "codes/derived.py",
        " > 2 and self.symmetry.transitive",
        " > 2",
        "codes/test_modules_and_constructions.py -k constructions_against",
    ),
    (
        "a turn through the sets of qudits is taken for the last",
        "theorems/supports.py",
        "if len(turn) < _SETS_IN_A_TURN:",
        "if True:",
        "codes/test_stabilizers.py -k each_way",
    ),
    (
        "a join stops before its first probe",
        "_kernels/distance/join.hpp",
        "!caught.lightest.empty() && below",
        "below",
        "distance/test_proofs.py -k says_so",
    ),
    (
        "a join drops the entry just after its probe",
        "_kernels/distance/table.hpp",
        "from[0] - from[place + 1]",
        "from[0] - from[std::min(place + 2, e->positions)]",
        PROOFS,
    ),
    (
        "the binary decoder's short way is taken wherever the run starts",
        "_kernels/decoding/line.hpp",
        "binary && line.start == 1 &&",
        "binary &&",
        "decoding/test_erasure_decoders.py -k every_binary_word",
    ),
]


def rebuild(folder):
    """The kernels alone, without their vector paths and with little optimising."""
    kernels = folder / "sage_abelian/_kernels"
    (library,) = kernels.glob("core*.so")
    source = folder / "core.cpp"
    translate = [sys.executable, "-m", "cython", "--cplus", kernels / "core.pyx", "-o", source]
    subprocess.run(translate, check=True)
    flags = ["-std=c++17", "-O0", "-fPIC", "-shared", "-DPORTABLE_ONLY", f"-I{kernels}"]
    flags.append(f"-I{sysconfig.get_path('include')}")
    subprocess.run([os.environ.get("CXX", "g++"), *flags, source, "-o", library], check=True)


def outcome(tests, change=None):
    """The exit status of pytest on a scratch copy: 0 if all pass, and 1 if one fails."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in "sage_abelian", "tests":
            shutil.copytree(ROOT / name, folder / name)
        if change:
            path = folder / "sage_abelian" / change[0]
            path.write_text(path.read_text().replace(change[1], change[2]))
            if "_kernels" in path.parts:
                rebuild(folder)
        command = [sys.executable, "-m", "pytest", "-qx", *f"tests/{tests}".split()]
        environment = os.environ | {"PYTHONPATH": scratch}
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True).returncode


def main(wanted):
    chosen = [mutant for mutant in MUTANTS if not wanted or any(w in mutant[0] for w in wanted)]
    for name, file, text, _, _ in chosen:
        if (ROOT / "sage_abelian" / file).read_text().count(text) != 1:
            sys.exit(f"{file} does not hold the text of this mutant exactly once: {name}")
    for tests in sorted({mutant[4] for mutant in chosen}):
        if outcome(tests):
            sys.exit(f"these tests fail with no fault put in: {tests}")
    missed = 0
    for name, *change, tests in chosen:
        caught = outcome(tests, change) == 1
        missed += not caught
        print("caught" if caught else "MISSED", name, flush=True)
    sys.exit(f"{missed} of {len(chosen)} faults were missed" if missed or not chosen else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
