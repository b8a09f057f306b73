"""Section III of the paper, with sets and recursion. It shares no code with the package.

The variables stand in the order X_1 < ... < X_n, with n > 1. A prefix ``e`` is a tuple
(e_1, ..., e_t), and a list ``u`` is a tuple (u_n, ..., u_j) that counts from 1.
"""

from functools import cache
from itertools import product
from math import prod


class SectionThree:
    def __init__(self, q, r, defining_set):
        self.q, self.r, self.n, self.D = q, r, len(r), set(defining_set)
        for name in "gamma", "m", "prefixes", "R", "mu", "sequence":  # each value is found once
            setattr(self, name, cache(getattr(self, name)))
        self.representatives = {e for e in self.D if self.is_restricted(e)}

    def coset(self, gamma, r, a):
        """The q^gamma-cyclotomic coset of a modulo r."""
        return {a * pow(self.q, gamma * i, r) % r for i in range(r)}

    def gamma(self, e):
        """gamma_(t+1), for a prefix of t entries."""
        return prod(self.m(e[:t]) for t in range(1, len(e) + 1))

    def last_coset(self, e):
        return self.coset(self.gamma(e[:-1]), self.r[len(e) - 1], e[-1])

    def m(self, e):
        return len(self.last_coset(e))

    def is_restricted(self, e):
        """One choice that meets the restriction: each entry is the greatest of its coset."""
        return all(e[t - 1] == max(self.last_coset(e[:t])) for t in range(1, self.n + 1))

    def prefixes(self, i):
        """D-bar_i(C)."""
        return {e[:i] for e in self.representatives}

    def R(self, e):
        return {longer[-1] for longer in self.prefixes(len(e) + 1) if longer[:-1] == e}

    def M(self, e):
        return sum(self.m((*e, a)) for a in self.R(e))

    def Omega(self, u, e):
        return {a for a in self.R(e) if self.mu(u[:-1], (*e, a)) >= self.f(u)}

    def mu(self, u, e):
        """For the empty list, this is M(e)."""
        return sum(self.m((*e, a)) for a in self.Omega(u, e)) if u else self.M(e)

    def sequence(self, u):
        """f[u, 1] > ... > f[u, s(u)], the different positive values of mu_u."""
        values = {self.mu(u, e) for e in self.prefixes(self.n - 1 - len(u))}
        return sorted(values - {0}, reverse=True)

    def f(self, u):
        """By convention, f[u, s(u) + 1] = 0."""
        return [*self.sequence(u[:-1]), 0][u[-1] - 1]

    def g(self, u):
        return sum(self.m(e) for e in self.prefixes(1) if self.mu(u[:-1], e) >= self.f(u))

    def lists(self, length):
        """Every (u_n, ..., u_j) of this length."""
        if not length:
            return [()]
        shorter = self.lists(length - 1)
        return [(*u, i) for u in shorter for i in range(1, len(self.sequence(u)) + 1)]

    def Gamma(self):
        """Equation (2)."""
        points = set()
        for u in self.lists(self.n - 1):
            heads = [u[:length] for length in range(1, self.n)]  # for i_n, ..., i_2
            ranges = [range(self.f((*v[:-1], v[-1] + 1)), self.f(v)) for v in heads]
            points |= set(product(range(self.g(u)), *reversed(ranges)))
        return points
