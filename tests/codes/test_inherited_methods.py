"""Every public method that AbelianCode inherits, against a plain LinearCode of the same words.

Where Sage's own answer is wrong or needs GAP, test_corrected_methods.py compares with brute force.
"""

import contextlib
import io
import warnings

import pytest
from sage.coding.channel import ErrorErasureChannel, QarySymmetricChannel, StaticErrorRateChannel
from sage.combinat.permutation import Permutation
from sage.misc.persist import loads
from sage.misc.randstate import set_random_seed
from support import plain, python

from sage_abelian import AbelianCode, InvariantCode, _sage
from sage_abelian._sage import GF, AbstractLinearCode, LinearCode, Matrix, MatrixSpace
from sage_abelian.codes import equivalence, inherited

CODES = {
    2: lambda: AbelianCode(GF(2), (3, 3), [(0, 0), (0, 1), (1, 0)]),
    3: lambda: AbelianCode(GF(3), (2, 4), [(0, 0), (0, 1), (1, 1)]),
    4: lambda: AbelianCode(GF(4), (1, 5), [(0, 0), (0, 1)]),
}


def words(code):
    return sorted(map(tuple, code))


def shift(code):
    n = int(code.length())
    return _sage.symmetric_group(n)([(i + 1) % n + 1 for i in range(n)])


def small(code):
    return LinearCode(MatrixSpace(code.base_ring(), 1, 2)([1, 1]))


def word(code):
    return code.ambient_space()(words(code)[-1])


def noisy(code):
    return word(code) + code.ambient_space().gen(2)


def subcode(code):
    return LinearCode(code.generator_matrix().echelon_form()[1:])


def span(code, vectors):
    return code.ambient_space().span(list(vectors))


def round_trip(code):
    return code.encode(code.unencode(word(code)))


def register(code, kind):
    known = getattr(code, f"{kind}s_available")(classes=True)
    getattr(code, f"add_{kind}")("Mine", known["Systematic" if kind == "encoder" else "Syndrome"])
    made = getattr(code, kind)("Mine")
    return next(cls for cls in type(made).__mro__ if cls.__module__.startswith("sage."))


# How to call the methods that need arguments, or whose results depend on a choice of basis. Any
# other is called without arguments.
CALLS = {
    "Hom": lambda c: c.Hom(c).domain() == c,
    "add_decoder": lambda c: register(c, "decoder"),
    "add_encoder": lambda c: register(c, "encoder"),
    "algebra": lambda c: c.algebra(GF(5)).dimension(),
    "an_element": lambda c: c.an_element() in c,
    "annihilator": lambda c: c.annihilator([]),
    "annihilator_basis": lambda c: span(c, c.annihilator_basis([])),
    "assmus_mattson_designs": lambda c: c.assmus_mattson_designs(1),
    "base_extend": lambda c: c.base_extend(c.base_ring()),
    "basis": lambda c: span(c, c.basis()),
    "cartesian_product": lambda c: c.cartesian_product(c).cardinality(),
    "change_ring": lambda c: c.change_ring(c.base_ring()),
    "coerce": lambda c: c.coerce(word(c)),
    "coerce_map_from": lambda c: c.coerce_map_from(c.ambient_space()) is None,
    "construction_x": lambda c: c.construction_x(subcode(c), small(c)).weight_distribution(),
    "convert_map_from": lambda c: c.convert_map_from(c.ambient_space()) is None,
    "decode_to_code": lambda c: c.decode_to_code(noisy(c)),
    "decode_to_message": lambda c: c.encode(c.decode_to_message(noisy(c))),
    "decoder": lambda c: type(c.decoder()),
    "decoders_available": lambda c: (
        set(c.decoders_available()) - {"Permutation", "Algebraic", "Nearest"}
    ),
    "direct_sum": lambda c: c.direct_sum(c),
    "dumps": lambda c: loads(c.dumps()),
    "echelon_form": lambda c: c.echelon_form(list(c.gens())),
    "encode": round_trip,
    "encoder": lambda c: c.encoder("Systematic").generator_matrix(),
    "encoders_available": lambda c: set(c.encoders_available()) - {"BernalSimon"},
    "endomorphism_ring": lambda c: c.endomorphism_ring().domain() == c,
    "from_vector": lambda c: c.from_vector(c.unencode(word(c))),
    "generator_matrix": lambda c: span(c, c.generator_matrix()),
    "gens": lambda c: span(c, c.gens()),
    "gens_dict": lambda c: span(c, c.gens_dict().values()),
    "gens_dict_recursive": lambda c: span(c, c.gens_dict_recursive().values()),
    "objgens": lambda c: span(c, c.objgens()[1]),
    "monomial": lambda c: c.monomial(0) in c,
    "monomial_or_zero_if_none": lambda c: c.monomial_or_zero_if_none(None),
    "term": lambda c: c.term(0) in c,
    "sum_of_monomials": lambda c: c.sum_of_monomials([]),
    "sum_of_terms": lambda c: c.sum_of_terms([]),
    "summation": lambda c: c.summation(word(c), word(c)),
    "summation_from_element_class_add": lambda c: c.summation(word(c), word(c)),
    "submodule": lambda c: c.submodule([word(c)]).dimension(),
    "quotient": lambda c: c.quotient([word(c)]).dimension(),
    "quotient_module": lambda c: c.quotient_module([word(c)]).dimension(),
    "invariant_module": lambda c: c.invariant_module(shift(c).parent()).dimension(),
    "twisted_invariant_module": lambda c: c.twisted_invariant_module(shift(c).parent(), [1]),
    "get_action": lambda c: c.get_action(c.base_ring()) is None,
    "has_coerce_map_from": lambda c: c.has_coerce_map_from(c),
    "information_set": lambda c: c.is_information_set(c.information_set()),
    "intersection": lambda c: c.intersection(subcode(c)),
    "is_information_set": lambda c: [
        c.is_information_set(range(i, i + c.dimension())) for i in range(4)
    ],
    "is_parent_of": lambda c: c.is_parent_of(word(c)),
    "is_permutation_automorphism": lambda c: c.is_permutation_automorphism(shift(c)),
    "is_subcode": lambda c: (c.is_subcode(subcode(c)), subcode(c).is_subcode(c)),
    "juxtapose": lambda c: c.juxtapose(c),
    "linear_combination": lambda c: c.linear_combination([(word(c), 1)]),
    "list": lambda c: sorted(map(tuple, c.list())),
    "parent": lambda c: issubclass(c.parent(), LinearCode),
    "parity_check_matrix": lambda c: span(c, c.parity_check_matrix()),
    "permuted_code": lambda c: c.permuted_code(Permutation([2, 1, *range(3, c.length() + 1)])),
    "product_code": lambda c: c.product_code(small(c)),
    "punctured": lambda c: c.punctured([0]),
    "random_element": lambda c: c.random_element() in c,
    "rename": lambda c: (c.rename("C"), repr(c)),
    "shortened": lambda c: c.shortened([0]),
    "some_elements": lambda c: all(x in c for x in c.some_elements()),
    "sum": lambda c: c.sum([word(c), word(c)]),
    "syndrome": lambda c: (c.syndrome(word(c)).is_zero(), c.syndrome(noisy(c)).is_zero()),
    "u_u_plus_v_code": lambda c: c.u_u_plus_v_code(c),
    "unencode": round_trip,
}
# Sage's plumbing for parents, which no code uses; and files, which test_stored.py covers.
PLUMBING = {
    "CartesianProduct",
    "Element",
    "element_class",
    "dump",
    "save",
    "hom",
    "module_morphism",
}
PLUMBING |= {f"register_{x}" for x in ("action", "coercion", "conversion", "embedding")}


CORRECTED = {"galois_closure", "covering_radius"} | {
    name
    for name, method in vars(InvariantCode).items()
    if getattr(method, "__module__", "") in (equivalence.__name__, inherited.__name__)
} - {"_canonize", "list"}
CORRECTED |= {"characteristic_polynomial", "automorphism_group_gens", "canonical_representative"}


def inherited():
    code = plain(CODES[2]())
    return [
        name for name in dir(code) if not name.startswith("_") and name not in PLUMBING | CORRECTED
    ]


def comparable(value):
    if isinstance(value, AbstractLinearCode):
        return value.generator_matrix().row_space()
    if isinstance(value, (tuple, list)):
        return [comparable(entry) for entry in value]
    return value.rows() if isinstance(value, Matrix) else value


@pytest.mark.parametrize("q", CODES)
def test_every_inherited_method(q):
    _sage.gap("this test")
    with contextlib.suppress(ImportError):  # some of Sage's methods then fail, and are left out
        _sage.guava("this test")
    compared = set()
    for name in inherited():
        call = CALLS.get(name, lambda code, name=name: getattr(code, name)())
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                expected = call(plain(CODES[q]()))
            except Exception as error:
                needs_arguments = isinstance(error, TypeError) and "argument" in str(error)
                assert name in CALLS or not needs_arguments, name
                continue
            assert comparable(call(CODES[q]())) == comparable(expected), name
        compared.add(name)
    essential = {"punctured", "shortened", "extended_code", "direct_sum", "product_code", "list"}
    essential |= {"standard_form", "weight_enumerator"}
    assert compared >= essential and len(compared) > 60


@pytest.mark.parametrize("q", CODES)
def test_iteration_indexing_and_membership(q):
    code = CODES[q]()
    assert words(code) == words(plain(code)) and len(code) == len(words(code))
    assert sorted(tuple(code[i]) for i in range(len(code))) == words(code)
    assert word(code) in code and noisy(code) not in code and 5 not in code
    assert code(word(code)) == word(code) and code == plain(code) == code


@pytest.mark.parametrize("q", CODES)
def test_sages_encoders_decoders_and_channels(q):
    set_random_seed(0)
    code = CODES[q]()
    for name in code.encoders_available():
        message = code.encoder(name).message_space().random_element()
        assert code.unencode(code.encode(message, name), name) == message
    space = code.ambient_space()
    for name in code.decoders_available():
        decoder = code.decoder(name, *[1] * (name == "InformationSet"))
        assert decoder.decode_to_code(StaticErrorRateChannel(space, 1)(word(code))) == word(code)
    assert QarySymmetricChannel(space, 0.5)(word(code)) in space
    assert ErrorErasureChannel(space, 0, 1)(word(code))[1].hamming_weight() == 1


@pytest.mark.parametrize(
    "call",
    [
        lambda code: code.divisor(),
        lambda code: code.list(),
        lambda code: code.cosetGraph(),
        lambda code: code.assmus_mattson_designs(1),
        lambda code: code.canonical_representative(),
        lambda code: code.covering_radius(),
        lambda code: code.weight_enumerator(),
        lambda code: code.zeta_polynomial(),
    ],
)
def test_long_work_says_so_first(call):
    code = AbelianCode(GF(2), 127, [1, 3, 5, 7, 9, 11, 13, 15, 19])
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        with pytest.raises((UserWarning, ValueError, RuntimeError), match=r"limited|take|hours"):
            call(code)


def test_importing_changes_nothing_in_sage():
    source = """
        import sage_abelian._sage as sage
        from sage.coding.cyclic_code import CyclicCode
        sage.LinearCode(sage.MatrixSpace(sage.GF(2), 1, 2)([1, 1]))
        def snapshot():
            classes = {*sage.LinearCode.__mro__, CyclicCode, sage.Decoder, sage.Encoder}
            return {c: {k: dict(v) if isinstance(v, dict) else v for k, v in vars(c).items()}
                    for c in classes}
        before = snapshot()
        from sage_abelian import *
        code = AbelianCode(2, 7, [1])
        code.decoder("Permutation"), code.encoder("Systematic"), distance_table(2, 7)
        print(snapshot() == before)
    """
    assert python(source) == "True"


def test_plotting_and_gap_are_imported_only_on_use():
    source = """
        import sys
        import sage_abelian._sage
        before = set(sys.modules)
        from sage_abelian import *
        AbelianCode(2, 23, [1]).decoder("Permutation")
        heavy = ("matplotlib", "sage.plot", "sage.libs.gap", "tqdm", "distributed")
        print([name for name in set(sys.modules) - before if name.startswith(heavy)])
    """
    assert python(source) == "[]"
