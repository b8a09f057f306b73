"""A code that survived its screening, on the way to a proof. Only engines say what is proved."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..._sage import GF, FiniteField, LinearCode
from ..._work.checkpoint import State
from ..._work.run import Run
from ...codes.holder import code_of
from ...codes.invariant import InvariantCode
from ...codes.quasi_abelian import ModuleDefinition, QuasiAbelianCode
from ...distance.definition import Question
from ...distance.engine import Engine
from ...distance.questions import engine_of
from ...distance.stored_engines import restore_engine, stored_engine
from ...fields.symbols import symbols
from ...groups.group import Group
from ...rings.module import Module
from ...rings.quotient import Quotient
from .families import Family
from .prospects import restored_family, stored_family
from .tails import tail_rows

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


class Survivor:
    """``generators`` are as in ``Draws``."""

    def __init__(
        self,
        field: FiniteField,
        family: Family,
        goal: int,
        generators: tuple[np.ndarray, np.ndarray],
    ) -> None:
        self.family, self.goal = family, goal
        self._field, self._symbols, self._generators = field, symbols(field), generators

    def _quasi_abelian(self, rows: np.ndarray) -> QuasiAbelianCode:
        ring = self.family.ring
        twists = None
        if set(ring.twists) != {1}:
            twists = tuple(self._symbols.elements(np.array(ring.twists)))
        quotient = Quotient(self._field, Group(ring.orders), twists)
        return code_of(ModuleDefinition(Module(quotient, rows)))

    def _tail_rows(self) -> np.ndarray:
        _, dimension, distance = self.family.tail
        return np.asarray(tail_rows(self._symbols.alphabet, dimension, distance))

    @cached_property
    def _parts(self) -> list[tuple[InvariantCode, int]]:
        """The codes to prove, each with the distance that it must reach."""
        parts: list[tuple[InvariantCode, int]] = []
        if self.family.tail.dimension:
            whole = self._quasi_abelian(np.vstack(self._generators))
            parts.append((whole, self.goal - self.family.tail.distance))
        return [*parts, (self._quasi_abelian(self._generators[0]), self.goal)]

    @cached_property
    def code(self) -> InvariantCode:
        if not self.family.tail.dimension:
            return self._parts[0][0]
        (whole, _), (subcode, _) = self._parts
        tail = LinearCode(self._symbols.matrix(self._tail_rows()))
        return whole.construction_x(subcode, tail)

    @property
    def engine(self) -> Engine:
        return engine_of(self.code.definition)

    def _aims(self) -> list[tuple[Engine, int]]:
        return [(engine_of(code.definition), goal) for code, goal in self._parts]

    def refuted(self) -> bool:
        return any(engine.proved.upper < goal for engine, goal in self._aims())

    def proof_seconds(self, run: Run) -> float:
        """What remains to be proved, after a first look at each part."""
        total = 0.0
        for engine, goal in self._aims():
            if engine.proved.word is None:
                engine.look_for_symmetry(run, math.inf)
                engine.hunt(run, goal, 0.0)
                engine.ensure_word()
            if not engine.settled(goal):
                total += engine.final_plan(run, goal).seconds
        return total

    def prove(self, run: Run) -> bool:
        """Whether the code was proved to reach its goal in the time left."""
        for engine, goal in self._aims():
            engine.advance(run, Question(goal))
            if engine.proved.lower < goal:
                return False
        self.engine.start(run, math.inf)
        with run.within(math.inf):  # only a tail's distance is open
            self.engine.advance(run, Question(self.goal))
        return self.engine.proved.lower >= self.goal

    def _field_source(self) -> str:
        field = self._field
        if field.degree() == 1 or field.modulus() == GF(field.order()).modulus():
            return f"GF({field.order()})"
        return f'GF({field.order()}, "a", modulus={[int(c) for c in field.modulus()]})'

    def _element_source(self, label: int) -> str:
        alphabet = self._symbols.alphabet
        if label < alphabet.p:
            return str(label)
        return f"{self._field_source()}({alphabet.digits(np.array(label)).tolist()})"

    def _block_source(self, block: np.ndarray) -> str:
        alphabet, orders = self._symbols.alphabet, self.family.ring.orders
        if len(orders) == 1 and alphabet.q == 2:
            return f'"{int("".join(map(str, block[::-1])), 2):o}"'
        if len(orders) == 1 and alphabet.q <= len(_DIGITS):
            return '"' + "".join(_DIGITS[label] for label in block) + '"'
        text = str(self._quasi_abelian(block[None]).generators()[0, 0]).replace(" ", "")
        if self._field.degree() > 1:
            name = "a" if "modulus" in self._field_source() else f"z{self._field.degree()}"
            text = text.replace(self._field.variable_name(), name)
        return f'"{text}"'

    def _module_source(self, rows: np.ndarray) -> str:
        (alphabet, orders, twists), size = self.family.ring, self.family.ring.size
        blocks = [", ".join(map(self._block_source, row.reshape(-1, size))) for row in rows]
        arguments = [self._field_source(), str(orders if len(orders) > 1 else orders[0])]
        arguments.append("[" + ", ".join(f"[{row}]" for row in blocks) + "]")
        if set(twists) != {1}:
            arguments.append(f"twists=[{', '.join(map(self._element_source, twists))}]")
        if len(orders) == 1 and alphabet.q <= len(_DIGITS):
            arguments.append('notation="octal"' if alphabet.q == 2 else 'notation="ascending"')
        return f"QuasiAbelianCode({', '.join(arguments)})"

    def source(self) -> str:
        """One line that builds the code."""
        subcode = self._module_source(self._generators[0])
        if not self.family.tail.dimension:
            return subcode
        rows = (", ".join(map(self._element_source, row)) for row in self._tail_rows().tolist())
        entries = ", ".join(f"[{row}]" for row in rows)
        tail = f"LinearCode(matrix({self._field_source()}, [{entries}]))"
        whole = self._module_source(np.vstack(self._generators))
        return f"{whole}.construction_x({subcode}, {tail})"

    def stored(self) -> State:
        return {
            "family": stored_family(self.family),
            "goal": self.goal,
            "generators": [rows.tolist() for rows in self._generators],
            "proofs": [stored_engine(engine) for engine, _ in self._aims()],
        }

    @classmethod
    def restored(cls, field: FiniteField, run: Run, state: State, version: int) -> Survivor:
        family = restored_family(symbols(field).alphabet, state["family"])
        width = family.ring.size * family.blocks
        inner, outer = (np.array(r, np.uint16).reshape(-1, width) for r in state["generators"])
        survivor = cls(field, family, state["goal"], (inner, outer))
        for (engine, _), known in zip(survivor._aims(), state["proofs"]):
            engine.use_whole_group()
            restore_engine(engine, run, known, version)
        return survivor
