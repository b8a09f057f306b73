"""The scheduler that chooses between leads, hunts and proofs to find a minimum distance.

The package's docstring defines these terms. The *final* proof is the one that would answer the
caller's question if no lighter word turned up. The engine often runs easier proofs first, since
they raise the lower bound early and may find lighter words.

No choice made here can make a bound wrong, because ``trusted/proved.py`` decides what each piece of
work has shown. In a call without a deadline, each iteration must change the value of
``Engine.progress``. That value can change only finitely often, so the call ends.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property, partial

import numpy as np

from .._work.progress import warn_the_caller
from .._work.run import Hopeless, Run, Stalled, Unit
from ..linear.monomials import Symmetry
from . import costs, hunting
from .definition import QUICK_SECONDS, SEARCH_SHARE, Definition, Lead, Question
from .few_checks import Collisions, has_few_checks
from .join_planner import Effort, Plan
from .pace import MACHINE, TimedStep, started
from .planner import Distrust, Planner
from .trusted import units
from .trusted.proved import Proved
from .trusted.step import Tag
from .trusted.units import Outcome
from .weights import Counting

# The code's group is searched for only if a proof would cost this many times as much as that
# search.
SEARCH_WORTH = 25
# The search for the group may take half the proof's time, or this many seconds if that is more.
_LEAST_SEARCH_BUDGET = 1.0
_PLAIN_WORD_SECONDS = 2e-11  # an optimistic time for each word that a proof enumerates
_HUNTING_SHARE = 0.02  # hunts get this share of the estimated time of the next proof
_FIRST_HUNTS = 8  # a cluster search that is cheaper than this many hunts runs before the first hunt
_LEAST_HUNT_SECONDS = 1e-3
# A hunt that finds a lighter word is followed by another, until the hunts have taken
# _FRUITFUL_SECONDS in all. This is skipped if a proof would enumerate at most _FEW_WORDS words.
_FRUITFUL_SECONDS = 0.02
_FEW_WORDS = 2e7
# Without a transitive group, planning is slow, and each lighter word makes it start again. So hunts
# also go on, up to _FRUITFUL_SECONDS, until they have had this share of the simplest proof's time.
_SHARE_BEFORE_PLANNING = 0.002
_MOST_HUNT_SECONDS = 600.0
# Choosing a tower for a descent is slow, so cheaper work comes first. If the final proof would take
# more than _LONG_ENOUGH_FOR_TOWERS, hunts get _HUNT_BEFORE_TOWERS to lower its target. Leads are
# followed if they are worthwhile against a proof of at most _LEADS_BEFORE_TOWERS. All three are in
# seconds.
_LONG_ENOUGH_FOR_TOWERS = 2.0
_HUNT_BEFORE_TOWERS = 0.02
_LEADS_BEFORE_TOWERS = 0.3
_FIRST_ALLOWANCE = 0.08  # seconds allowed for an easier proof while little time has been spent
# An easier proof is tried first if it fits in this share of the time left, or of the final proof's
# time if that is less.
_OPENING_SHARE = 0.03
_LEAST_OPENING_SECONDS = 3e-3  # a shorter opening proof would not repay the time to choose it
# On a long code, even the easiest proof is slow, because of its preparation. So the first proof may
# always cost this many times as much as the easiest.
_NEARLY_AS_EASY = 1.25
_SAFE_SHARE = 0.5  # an easier proof is planned to take at most this share of the time left
_GROWTH = 4  # a later easier proof may take this many times the time spent so far
# The final proof starts once it costs at most _NEAR_ALLOWANCES times the allowance for an easier
# proof, or at most _NEAR_PROOFS times that easier proof itself.
_NEAR_ALLOWANCES = 50
_NEAR_PROOFS = 12
# A unit of a proof is stopped after _UNIT_BUDGET times its estimate, plus a slack. The slack starts
# at _UNIT_SLACK_SECONDS and doubles after each overrun.
_UNIT_BUDGET = 4
_UNIT_SLACK_SECONDS = 0.15
# The estimate of a cluster search can be too low by a factor of hundreds. Its slack starts at no
# more than this share of the time left, so that an easier search can still take its place.
_CLUSTER_SLACK_SHARE = 0.2
_OVERDUE_FACTOR = 3  # the estimate of an overdue descent is multiplied by this
# When a unit overruns its budget, the proof is kept if its finished units have taken more than this
# many such budgets.
_KEPT_BUDGETS = 4
_HUNT_BEFORE_AN_ESTIMATE = 1.5  # seconds
_SAMPLE_SECONDS = 1.5  # a long proof is run for this time to measure its speed
_SAMPLE_MARGIN = 6  # a proof is sampled if this many times its estimate would count as long


def _safe_seconds(run: Run) -> float:
    """Return the greatest estimate for which a proof is likely to end before the deadline."""
    return _SAFE_SHARE * run.seconds_left() * run.workers / max(1.0, MACHINE.factor())


class Engine:
    """The search for the distance of one nonzero code. An interrupted call leaves it valid."""

    def __init__(self, definition: Definition, first_leads: Iterable[Lead] = ()) -> None:
        self.definition = definition
        self.proved = Proved(definition.shape.length, definition.weights)
        self.leads = [*first_leads, *definition.leads()]
        if definition.has_basis and has_few_checks(definition.shape):
            self.leads.append(Collisions(definition))
        if definition.guard is None:
            self.leads.append(Counting(definition))
        self.step: TimedStep | None = None
        self.hunts = 0
        self.hunting_spent = self.proving_spent = 0.0  # estimated seconds
        self._announced: int | None = None  # the last target whose proof had its time estimated
        self._distrust = Distrust()
        self._search_given_up_after = 0.0  # seconds allowed to the last failed group search
        self._warned = self._fruitful = self._looked = False

    @cached_property
    def _symmetry(self) -> Symmetry:
        """The group in use, which is only a known subgroup until the search for more has run."""
        search = self.definition.symmetry_search()
        return search.known() if search and not self._looked else self.definition.symmetry

    def _wider(self) -> Symmetry:
        """Return a group with more multipliers, or the group in use if its search is still due."""
        is_whole = self._looked or self.definition.symmetry_search() is None
        return self.definition.wider_symmetry() if is_whole else self._symmetry

    @cached_property
    def _planner(self) -> Planner:
        definition = self.definition
        return Planner(
            definition.shape,
            definition.basis if definition.has_basis else None,
            self._symmetry,
            self._wider,
            flats=definition.guard is None,
            subject=definition.subject(),
            distrust=self._distrust,
        )

    def look_for_symmetry(self, run: Run, rival: float) -> bool:
        """Search for the code's group if that is cheap compared with a proof of ``rival`` seconds.

        Return whether this call found the group and put it to use.
        """
        search = self.definition.symmetry_search()
        if self._looked or search is None or rival < SEARCH_WORTH * search.seconds:
            return False
        seconds = min(run.clock.planning_left(SEARCH_SHARE), max(rival / 2, _LEAST_SEARCH_BUDGET))
        if seconds <= max(search.seconds / 2, 2 * self._search_given_up_after):
            return False
        if not run.clock.attempt(lambda: self.definition.symmetry.grid, seconds):
            self._search_given_up_after = seconds
            return False
        self.use_whole_group()
        return True

    def use_whole_group(self) -> None:
        self._looked = True
        for name in "_symmetry", "_planner":
            vars(self).pop(name, None)

    def under_way(self) -> TimedStep | None:
        steps = [*(lead.under_way() for lead in self.leads), self.step]
        return next(filter(None, steps), None)

    def status(self, run: Run) -> tuple[str, float]:
        """Return the progress bar's text, and the fraction of the current proof that is done."""
        proved, step = self.proved, self.under_way()
        text = f"{proved.lower} <= d <= {min(proved.upper, self.definition.shape.length)}"
        if step is None or not step.seconds:
            return text, 0.0
        bound = min(proved.upper, proved.weights.up(step.proof.target + 1))
        aim = f"d >= {bound}" if step is self.step else "a related code"
        left = run.estimate(step.seconds_at_this_pace())
        return f"{text}; {aim} in {left}", 1 - step.seconds_left() / step.seconds

    def settled(self, goal: int | None = None) -> bool:
        """Return whether the bounds determine d or, given a ``goal``, whether d >= ``goal``."""
        lower, upper = self.proved.lower, self.proved.upper
        return lower >= upper or (goal is not None and not lower < goal <= upper)

    def start(self, run: Run, seconds: float = QUICK_SECONDS) -> None:
        """Collect the bounds of the leads that need at most about ``seconds`` each."""
        for lead in self.leads:
            if not self.settled():
                lead.start(run, self.proved, seconds)

    def ensure_word(self) -> None:
        """Make sure that some codeword gives an upper bound, even if the deadline has passed."""
        if self.proved.word is None:
            self.proved.offer(self.definition.some_word())

    def decide(self, run: Run, goal: int | None = None) -> None:
        """Find d, or decide whether d >= ``goal``. Raise ``Hopeless`` if that is too slow."""
        self.advance(run, Question(goal, partial(self._announce, run, goal)))

    def advance(self, run: Run, question: Question) -> None:
        """Work until the question is answered or time is up."""
        self._announced = None
        try:
            while not self.settled(question.goal) and run.seconds_left() > 0:
                before = self.progress()
                self._act(run, question)
                if run.seconds_left() == math.inf and self.progress() == before:
                    raise Stalled(f"the search for a distance, at {self.status(run)[0]},")
        finally:
            if self.under_way() is None or self.settled(question.goal):
                units.TABLES.clear()

    def progress(self) -> tuple[object, ...]:
        """Return the state that each iteration must change in a call without a deadline.

        Hunting could go on for ever, so its time counts as progress only up to a limit.
        """
        step = self.step and (self.step.proof.target, self.step.units_done)
        hunting = min(self.hunting_spent, _MOST_HUNT_SECONDS)
        leads = [lead.progress() for lead in self.leads]
        return (
            self.proved.lower,
            self.proved.upper,
            step,
            hunting,
            self._announced,
            self._looked,
            self._distrust.overruns,
            leads,
        )

    def _target(self, goal: int | None) -> int:
        """Return the greatest weight that the final proof must rule out."""
        upper = min(self.proved.upper, goal or self.proved.upper)
        return self.proved.weights.down(upper - 1)

    def final_plan(self, run: Run, goal: int | None, *, towers: bool = True) -> Plan:
        """Return the plan that would answer an open question if no lighter word turned up.

        If ``towers`` is false, no time is spent on looking for a new descent.
        """
        with run.clock.planning():
            target, left = self._target(goal), run.seconds_left() * run.workers
            effort = Effort.NONE if self._planner.is_out_of_reach(target, left) else Effort.FULL
            return self._planner.cheapest(target, run.clock, effort, towers=towers)

    def _follow_a_lead(self, run: Run, question: Question, rival: float) -> bool:
        return any(lead.follow(run, self.proved, question, rival) for lead in self.leads)

    def _act(self, run: Run, question: Question) -> None:
        """Do one piece of work: the first of the options below that applies."""
        if self._open(run, question) or self._prepare(run, question.goal):
            return
        final = self.final_plan(run, question.goal, towers=False)
        if self.look_for_symmetry(run, final.seconds):
            return
        if self._follow_a_lead(run, question, min(final.seconds, _LEADS_BEFORE_TOWERS)):
            return
        if final.seconds > _LONG_ENOUGH_FOR_TOWERS and self.hunting_spent < _HUNT_BEFORE_TOWERS:
            return self.hunt(run, question.goal, _HUNT_BEFORE_TOWERS)
        final = self.final_plan(run, question.goal)
        if self._follow_a_lead(run, question, final.seconds):
            return
        plan = self._next_plan(run, question.goal, final)
        if self._is_to_be_announced(run, question, plan, final):
            self._estimate(run, question, final)
        else:
            self._hunt_or_prove(run, question.goal, plan, final)

    def _open(self, run: Run, question: Question) -> bool:
        """Do one piece of the opening work, and return whether there was any to do.

        The opening consists of the leads and cluster searches that are cheap compared with a first
        hunt, and then of finding a word that meets the Singleton bound d <= n - k + 1.
        """
        proved, (_, n, k) = self.proved, self.definition.shape
        if proved.word is None and not self.definition.has_basis:  # hunts are slow without a basis
            self.ensure_word()
            return True
        first_hunt = hunting.hunt_seconds(self.definition.shape)[0] if proved.word is None else 0.0
        if self._follow_a_lead(run, question, first_hunt):
            return True
        if proved.word is None and self.definition.checks is not None:
            plan = self._planner.by_clusters(proved.lower)
            if plan.seconds < _FIRST_HUNTS * first_hunt:
                self._prove(run, question.goal, plan)
                return True
        if proved.upper > n - k + 1:
            self._reach_singleton_bound(run, question.goal)
            return True
        return False

    def _prepare(self, run: Run, goal: int | None) -> bool:
        """Search for the group, or hunt a little longer, before a long proof is planned.

        Return whether the group was found or a hunt was run.
        """
        alphabet, n, k = self.definition.shape
        # The simplest proof enumerates the words that have about (upper - 1) k / n nonzeros on one
        # information set. Their number gives a rough cost without any planning.
        words = costs.sums(k, (self.proved.upper - 1) * k // n, alphabet.q - 1)
        plain_seconds = words * _PLAIN_WORD_SECONDS
        is_dense = self.definition.checks is None
        if is_dense and self.look_for_symmetry(run, plain_seconds):
            return True
        if self.hunting_spent >= _FRUITFUL_SECONDS or words <= _FEW_WORDS:
            return False
        is_early = is_dense and self.hunting_spent < _SHARE_BEFORE_PLANNING * plain_seconds
        if self._fruitful or (is_early and not self._symmetry.transitive):
            self.hunt(run, goal, self.hunting_spent)
            return True
        return False

    def _is_to_be_announced(self, run: Run, question: Question, plan: Plan, final: Plan) -> bool:
        """Return whether the time of the final proof should now be estimated for the caller.

        That is so if the caller wants estimates and has none for this target, ``plan`` would take
        the total work past one second, and the final proof may be long.
        """
        if question.announce is None or self._announced == final.proof.target:
            return False
        spent = self.hunting_spent + self.proving_spent
        seconds = final.seconds * MACHINE.factor()
        return spent + plan.seconds > 1 and run.is_long(_SAMPLE_MARGIN * seconds)

    def _hunt_or_prove(self, run: Run, goal: int | None, plan: Plan, final: Plan) -> None:
        """Hunt if the hunts have not had their share of the time, and otherwise work on ``plan``.

        If the plan is too long ever to start, hunt on in a call with a deadline, and raise
        ``Hopeless`` in a call without one.
        """
        hunt = self._hunting_allowance(run, plan, final) - self.hunting_spent
        shortest_hunt = hunting.hunt_seconds(self.definition.shape)[0]
        if hunt > max(_LEAST_HUNT_SECONDS, shortest_hunt / 2):
            self.hunt(run, goal, hunt)
        elif plan.seconds <= costs.LONGEST_RUN:
            self._prove(run, goal, plan)
        elif run.seconds_left() < math.inf:
            self.hunt(run, goal, _HUNT_BEFORE_AN_ESTIMATE)
        else:
            raise Hopeless(self._outlook(run, final.seconds))

    def _hunting_allowance(self, run: Run, plan: Plan, final: Plan) -> float:
        """Return the seconds that all hunts together may take before ``plan`` is run.

        If the final proof cannot finish before the deadline, the caller gets a pair of bounds, and
        the upper one matters as much as the lower. Hunts then get as much time as proofs, until
        they would probably have found a lighter word if there were one. A proof gives nothing until
        it ends, so it runs before its share of hunts, unless it is unlikely to end in time.
        """
        # The estimate of a descent in progress can briefly be far too high.
        seconds = min(plan.seconds, final.seconds)
        allowance = min(_HUNTING_SHARE * seconds, _MOST_HUNT_SECONDS)
        left = run.seconds_left() * run.workers
        if final.seconds <= left:
            return allowance
        fair = self.proving_spent
        if seconds * MACHINE.factor() > left:
            fair += min(seconds, left / 2)
        thorough = hunting.thorough_seconds(
            self.definition.shape, self._symmetry, final.proof.target
        )
        return max(allowance, min(fair, thorough))

    def _reach_singleton_bound(self, run: Run, goal: int | None) -> None:
        """Find a word of weight at most n - k + 1.

        One hunt nearly always finds such a word. If it fails, a row of a systematic generator
        matrix is used.
        """
        _, n, k = self.definition.shape
        self.hunt(run, goal, 0.0)
        if self.proved.upper > n - k + 1 and run.seconds_left() > 0:
            self.proved.offer(self.definition.lightest_row())

    def _estimate(self, run: Run, question: Question, final: Plan) -> None:
        """Take the next step towards telling the caller how long the final proof will take.

        Hunts come first, since a lighter word would shorten the proof. Then the proof is run
        briefly to measure its speed, unless it is plainly hopeless. Only a long proof is announced.
        """
        if (left := _HUNT_BEFORE_AN_ESTIMATE - self.hunting_spent) > 0:
            return self.hunt(run, question.goal, left)
        seconds, upper = final.seconds * MACHINE.factor(), self.proved.upper
        if not run.hopeless(seconds / _SAMPLE_MARGIN) and final.seconds <= costs.LONGEST_RUN:
            with run.within(min(_SAMPLE_SECONDS, run.seconds_left())):
                self._prove(run, question.goal, self._continued(final) or final)
            if self.step is None or self.proved.upper < upper:
                return None
            seconds = self.step.seconds_at_this_pace()
        if question.announce and run.is_long(seconds):
            question.announce(seconds)
        self._announced = final.proof.target
        return None

    def _outlook(self, run: Run, seconds: float) -> str:
        return (
            f"the minimum distance lies in {self.proved.lower}..{self.proved.upper}, and settling "
            f"it would take {run.estimate(seconds)}; distance_bounds(seconds=...) improves the "
            "bounds for as long as you allow"
        )

    def _announce(self, run: Run, goal: int | None, seconds: float) -> None:
        """Raise ``Hopeless`` if the work would take too long, or else warn once if d is sought."""
        message = self._outlook(run, seconds)
        if run.hopeless(seconds):
            raise Hopeless(message)
        if goal is None and not self._warned:
            self._warned = True
            warn_the_caller(message)

    def _continued(self, final: Plan) -> Plan | None:
        """Return the plan of the proof in progress if it is worth finishing, or else ``None``.

        It must still be able to raise the lower bound. Also, either its remainder must cost no more
        than the final proof, or the final proof must be one that would repeat its work.
        """
        step = self.step
        if step is None or step.proof.target < self.proved.lower:
            return None
        if step.seconds_left() <= final.seconds or step.would_be_repeated_by(final.proof):
            return Plan(step.seconds, step.proof)
        return None

    def _next_plan(self, run: Run, goal: int | None, final: Plan) -> Plan:
        """Return the plan to work on: the proof in progress, the final proof, or an easier one."""
        if continued := self._continued(final):
            return continued
        spent, left = self.hunting_spent + self.proving_spent, run.seconds_left()
        # An easier proof comes first, because on a busy machine the final proof may miss the
        # deadline, and an unfinished proof gives no lower bound.
        opening = _OPENING_SHARE * min(left * run.workers, final.seconds)
        if final.seconds > _OPENING_SHARE * left and opening > _LEAST_OPENING_SECONDS:
            if not self.proving_spent and final.seconds > left:
                easiest = self._best_within(run, goal, 0.0)
                opening = max(opening, _NEARLY_AS_EASY * easiest.seconds)
            plan = self._best_within(run, goal, opening)
            if plan.seconds <= opening:
                return plan
        allowance = min(max(_FIRST_ALLOWANCE, _GROWTH * spent), _safe_seconds(run))
        if final.seconds <= min(_NEAR_ALLOWANCES * allowance, left):
            return final
        plan = self._best_within(run, goal, allowance)
        return final if final.seconds <= min(_NEAR_PROOFS * plan.seconds, left) else plan

    def _best_within(self, run: Run, goal: int | None, seconds: float) -> Plan:
        """Return the plan that raises the lower bound most in ``seconds``, or else the easiest."""
        weights = range(self.proved.lower, self._target(goal) + 1)
        return self._planner.best_within(
            list(filter(self.proved.weights.allows, weights)), seconds, run.clock
        )

    def _enough(self, goal: int | None) -> int:
        """Return a weight such that any word of at most that weight answers the question."""
        return min(max(self.proved.lower, (goal or 0) - 1), self.definition.shape.length)

    def hunt(self, run: Run, goal: int | None, seconds: float) -> None:
        """Look for lighter words for about ``seconds``, or until one turns up."""
        unit, start, each = hunter = self.definition.hunter(self._symmetry)
        share = hunting.unit_seconds(hunter, self.definition.shape.length, seconds)
        rounds = 1 + int(share / each)
        cost = start + rounds * each
        count = min(max(1, round(seconds / cost)), 64 * run.workers)

        def hunts() -> Iterator[tuple[None, Unit]]:
            for _ in range(count):
                self.hunts += 1
                yield None, partial(unit, self.hunts - 1, rounds, self._enough(goal))

        def accept(_: None, word: np.ndarray | None) -> bool:
            self.hunting_spent += cost
            return self.proved.offer(word)

        upper = self.proved.upper
        run.perform(hunts(), accept, cost * count)
        self._fruitful = self.proved.upper < upper

    def _prove(self, run: Run, goal: int | None, plan: Plan) -> None:
        """Work on a proof until it ends, meets a lighter word, or overruns its estimate."""
        if self.step is None or self.step.proof is not plan.proof:
            with run.clock.planning():
                shape, subject = self.definition.shape, self.definition.subject()
                groups, slowdown = (self._symmetry, self._wider), self._distrust.of(plan.proof)
                self.step = started(shape, subject, plan.proof, groups, slowdown)
        step, proved = self.step, self.proved
        slack = self._slack(run, plan)

        def budget(tag: Tag) -> float:
            return slack + _UNIT_BUDGET * step.unit_seconds(tag)

        def accept(tag: Tag, outcome: Outcome | None) -> bool:
            if outcome is None:
                self._plan_again(step, tag, budget(tag))
                return True
            lighter = proved.by_search(step, tag, outcome)
            if outcome.finished:
                self.proving_spent += step.clock(tag, outcome.seconds)
            elif not step.proof.sweeps:
                self.step = None  # if resumed, this search would stop at the same word again
            if step.is_overdue():
                step.slow_down(_OVERDUE_FACTOR)
                self._distrust.raise_by(step.proof, _OVERDUE_FACTOR)
                self._announced = None
                return True
            return lighter or not outcome.finished or self.settled(goal)

        def budgeted(tagged: tuple[Tag, Unit]) -> tuple[Tag, Unit]:
            tag, unit = tagged
            return tag, partial(units.within_budget, budget(tag), unit)

        # A descent creates new units as others finish. A generator would stay exhausted once it had
        # run out of units, whereas ``map`` asks its source again.
        run.perform(
            map(budgeted, proved.units(step, self._enough(goal))), accept, step.seconds_left()
        )
        proved.conclude(step)
        if step.finished():
            self.step = None

    def _slack(self, run: Run, plan: Plan) -> float:
        """Return the seconds that a unit may take beyond ``_UNIT_BUDGET`` times its estimate."""
        patience = 2.0**self._distrust.overruns
        setup = costs.setup_seconds(self.definition.shape, plan.proof)
        slack = patience * _UNIT_SLACK_SECONDS + _UNIT_BUDGET * setup
        if plan.proof.clusters is None:
            return slack
        affordable = max(_CLUSTER_SLACK_SHARE * run.seconds_left(), costs.UNIT_SECONDS)
        return min(slack, patience * affordable)

    def _plan_again(self, step: TimedStep, tag: Tag, budget: float) -> None:
        """Raise the estimates after a unit has overrun its budget.

        A proof that is well advanced keeps its finished units. Any other proof is dropped, and is
        divided into new units if the planner chooses it again.
        """
        self._announced = None
        self.proving_spent += budget
        if step.pace.measured > _KEPT_BUDGETS * budget:
            step.pace.note(step.unit_seconds(tag), budget)
            factor = max(1.0, step.pace.factor())
            step.slow_down(factor)
        else:
            # The unit was stopped, so it may need far more than it got.
            factor = 2 * budget / max(step.unit_seconds(tag), 1e-5)
            self.step = None
        self._distrust.raise_by(step.proof, factor)
