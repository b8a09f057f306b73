"""Sage's confirmation of a code's answers passes when they are right, and fails when not."""

import pytest
from support import guava, other_modulus, random_code

from sage_abelian import AbelianCode
from sage_abelian.bernal_simon.ambient import Ambient
from sage_abelian.fields.roots import Roots

EXAMPLE = (2, (3, 7), [(0, 3), (1, 1), (1, 3)])
OTHER = AbelianCode(2, (3, 7), [(0, 1), (1, 1), (1, 3)])


def spoiled(code):
    matrix = code.encoder().generator_matrix()
    return matrix.matrix_from_columns([3, 1, 2, 0, *range(4, 21)])


@pytest.mark.parametrize(
    ("method", "wrong", "check"),
    [
        ("dimension", lambda self: 7, "dimension"),
        ("information_set_bernal_simon", lambda self, *_: tuple(range(6)), "information set"),
        ("check_positions", lambda self: tuple(range(15)), "check tensor"),
        ("check_tensor", lambda self: OTHER.check_tensor(), "check tensor"),
        ("generator_matrix", spoiled, "shifts"),
        ("minimum_distance", lambda self: 8, "minimum distance"),
    ],
)
def test_a_wrong_answer_fails(method, wrong, check):
    report = type("Wrong", (AbelianCode,), {method: wrong})(*EXAMPLE).cross_check()
    assert not report.ok and check in report.failed
    assert "FAILED" in repr(report)


@pytest.mark.parametrize(
    ("code", "route"),
    [
        (AbelianCode(3, 11, [0, 1]), "enumeration"),
        (AbelianCode(4, (3, 5), [(1, 1), (0, 0), (2, 2)]), "MacWilliams"),
        (random_code(other_modulus(9), (2, 5), 4, 0), "enumeration"),
        (random_code(257, (2, 4), 2, 0), "enumeration"),
        (random_code(2, (3, 3, 7), 32, 0), "GUAVA"),
    ],
    ids=str,
)
def test_each_route_is_named(code, route):
    if route == "GUAVA":
        guava()
    report = code.cross_check()
    assert report.ok and route in report.checks[-1].detail


def test_matrices_for_the_inverse_roots_fail(monkeypatch):
    blocks = Ambient.blocks

    def inverted(self, leaders, points=None):
        return blocks(self, self.group.ravel(-self.group.exponents(leaders)), points)

    monkeypatch.setattr(Ambient, "blocks", inverted)
    assert AbelianCode(*EXAMPLE).cross_check().failed == ("zeros",)


def test_matrices_that_ignore_the_roots_fail(monkeypatch):
    a, b = AbelianCode(*EXAMPLE).roots_of_unity()
    assert AbelianCode(*EXAMPLE, roots=(a, b**3)).cross_check().ok
    monkeypatch.setattr(Roots, "multipliers", (1, 1))
    assert AbelianCode(*EXAMPLE, roots=(a, b**3)).cross_check().failed == ("zeros",)


def test_what_is_skipped_does_not_pass():
    code = random_code(4, (5, 15), 36, 0)
    report = code.cross_check()
    assert (report.ok, report.failed, report.skipped) == (False, (), ("minimum distance",))
    assert "too many" in repr(report)
    assert code.cross_check(distance=False).ok
    assert len(AbelianCode(2, (1023, 1023), [(1, 1)]).cross_check().skipped) == 6
