"""The fast construction gives what the paper's own words give."""

from hypothesis import example, given
from section_3 import SectionThree
from support import codes, random_code

from sage_abelian import AbelianCode


def key(u):
    return u if len(u) > 1 else u[0]


@given(codes(longest=130, variables=(2, 5)))
@example(AbelianCode(2, (3, 7), [(0, 3), (1, 1), (1, 3)]))
@example(AbelianCode(2, (3, 3), []))
@example(random_code(2, (3, 3, 3, 3), 40, seed=1))
@example(random_code(3, (2, 2, 2, 2, 4), 30, seed=2))
def test_the_construction_follows_section_3(code):
    paper = SectionThree(int(code.base_field().order()), code.orders(), code.defining_set())
    assert len(paper.representatives) == len(code.orbits())
    assert set(code.check_positions(as_tuples=True)) == paper.Gamma()
    staircase = code.staircase()
    lists = [u for length in range(1, paper.n) for u in paper.lists(length)]
    assert dict(staircase.f) == {key(u): paper.f(u) for u in lists}
    assert dict(staircase.g) == {key(u): paper.g(u) for u in paper.lists(paper.n - 1)}
    for e, m in staircase.m.items():
        assert m == paper.m(e if isinstance(e, tuple) else (e,))
