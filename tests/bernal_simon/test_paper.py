"""Every value that the paper gives."""

from math import prod

import pytest
import reference
from sage.coding.bch_code import BCHCode
from sage.coding.cyclic_code import CyclicCode
from support import cases, code_of, plain

from sage_abelian import AbelianCode, cyclic_check_positions
from sage_abelian._sage import GF


def keyed(table):
    keys = (tuple(map(int, key.split(","))) for key in table)
    return {key if len(key) > 1 else key[0]: v for key, v in zip(keys, table.values())}


@cases("paper")
def test_parameters_and_check_positions(case):
    code = code_of(case)
    assert code.dimension() == case["k"]
    assert code.minimum_distance() == case["d"]
    expected = tuple(map(tuple, case["check_positions"]))
    assert code.check_positions(case["order"], as_tuples=True) == expected
    assert plain(code).is_information_set(code.information_set_bernal_simon(case["order"]))
    assert code.is_check_set(expected)


@cases("paper", having="f")
def test_f_and_g(case):
    staircase = code_of(case).staircase(case["order"])
    assert staircase.f == keyed(case["f"])
    assert staircase.g == keyed(case["g"])


@cases("paper")
def test_cross_check_and_reference(case):
    report = code_of(case).cross_check()
    assert report.ok, report
    assert report.checks[-1].detail.startswith(f"{case['d']} by ")
    if case["k"] < 10:
        assert code_of(case).apparent_distance() == reference.apparent_distance(code_of(case))
    if case["k"] < 36:
        assert reference.minimum_distance(code_of(case)) == case["d"]


def test_example_4_sums():
    code = AbelianCode(2, (3, 3, 3), [(0, 0, 0), (0, 1, 1), (1, 1, 0), (2, 2, 1)])
    staircase = code.staircase()
    assert code.restricted_representatives() == ((0, 0, 0), (0, 1, 1), (1, 1, 0), (1, 1, 2))
    assert {e for e, m in staircase.m.items() if m == 2} == {1, (0, 1)}
    assert staircase.M == {(0, 0): 1, (0, 1): 1, (1, 1): 2}
    assert staircase.mu == {1: {0: 0, 1: 1}, 2: {0: 3, 1: 1}}


def test_example_5_in_the_other_order():
    staircase = AbelianCode(2, (3, 5), [(0, 0), (1, 0), (1, 2)]).staircase((1, 0))
    assert staircase.m == {0: 1, 1: 4, (0, 0): 1, (1, 0): 2, (2, 1): 1}
    assert staircase.M == {0: 3, 1: 1}


def test_example_6_respects_the_restriction():
    code = AbelianCode(2, (3, 3, 3), [(0, 0, 0), (0, 1, 1), (0, 2, 1)])
    assert code.restricted_representatives() == ((0, 0, 0), (0, 1, 1), (0, 1, 2))


@pytest.mark.parametrize("convert", [lambda c: c, plain, lambda c: AbelianCode.from_code(c, 15)])
def test_remark_2c(convert):
    code = convert(CyclicCode(field=GF(2), length=15, D=[0, 1, 3]))
    printed = (0, 1, 3, 5, 6, 9, 10, 11, 12)
    assert cyclic_check_positions(code, (3, 5)) == printed
    assert cyclic_check_positions(code, (3, 5), (-1, 1)) == printed
    assert cyclic_check_positions(code, (3, 5), (1, -1)) == (0, 3, 4, 5, 6, 9, 10, 12, 14)


@pytest.mark.parametrize(
    ("q", "factors", "multipliers"),
    [(2, (3, 5, 7), (2, 3, 5)), (3, (4, 5), (3, 2)), (4, (7, 9), None), (2, (21, 1), (5, 0))],
)
def test_cyclic_check_positions_in_several_factors(q, factors, multipliers):
    n = prod(factors)
    code = BCHCode(GF(q), n, 6)
    checks = cyclic_check_positions(code, factors, multipliers)
    assert plain(code).is_information_set(sorted(set(range(n)) - set(checks)))


@pytest.mark.parametrize(
    ("factors", "multipliers", "cause"),
    [((3, 5), None, "multiply"), ((3, 15), None, "coprime"), ((5, 9), (1, 3), "unit")],
)
def test_cyclic_check_positions_refuses(factors, multipliers, cause):
    with pytest.raises(ValueError, match=cause):
        cyclic_check_positions(AbelianCode(2, 45, [1]), factors, multipliers)
