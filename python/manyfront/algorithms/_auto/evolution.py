"""The evolutionary search of the default algorithm."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ..._base.seeds import to_seed
from ...dominance import is_nondominated
from ...population import Offspring, Population
from .._base import CHOICE, INTEGER, PERMUTATION, REAL, Algorithm
from .._bayes.search import best_of
from .._search import PopulationSearch
from .bits import AdditiveModel
from .constraints import AuxiliaryPools, Repair
from .descent import Descent
from .effects import Effects
from .line_search import LineSearch
from .pools import NO_ROWS, Breeder, Ends, Members, Pool, Violations, extensions, rewards
from .restarts import Restarts
from .variables import kinds_of

# In the order of `Move` in cpp/include/manyfront/breeding.hpp, and then the other sources.
OPERATORS = (
    *("sbx", "differential", "local_differential", "mutation", "partial_differential"),
    *("local_gaussian", "manifold", "flip", "repair", "additive_model", "effects"),
    *("common_step", "descent", "line_search", "restart"),
)
_N_MOVES = OPERATORS.index("repair")
# The sources of children. Those before `_LINES` share them by their success.
_MEMBERS, _RELAXED, _BOUNDARY, _ENDS, _REPAIR, _ADDITIVE = range(6)
_EFFECTS, _COMMON, _DESCENT, _LINES, _RESTARTS = range(6, 11)
_USUAL_SHARES = 0.7, 0.15, 0.15, 0.15, 0.1, 0.2, 0.25, 0.08, 0.15
# By source and operator. All children of a new population count as those of the restart.
_COUNTED_AS = np.r_[
    np.tile(range(len(OPERATORS)), _RESTARTS), [len(OPERATORS) - 1] * len(OPERATORS)
]


class _Part(NamedTuple):
    source: int
    X: Floats
    moves: Ints | None = None


class AutoSearch(PopulationSearch[Algorithm]):
    """The evolutionary steps of `Auto`: several sources share the children by their success.

    Each child replaces the member that adds least hypervolume, as in `RayEMOASearch`. Children are
    made in batches, by `variation`, after `adaptation` has learnt from those before.

    Attributes:
        usual_shares: The share of each variation operator before any success. With a share of 0,
            an operator is never used.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.Auto(pop_size=10)
        >>> search = mf.algorithms.AutoSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    usual_shares: ClassVar[Mapping[str, float]] = {
        "sbx": 4,
        "differential": 1,
        "local_differential": 2,
        "mutation": 1.5,
        "partial_differential": 1,
        "local_gaussian": 1,
        "manifold": 2,
        "flip": 2,
    }

    def initialization(self, population: Population) -> None:
        """Measure the first `population`, and choose the sources that suit the problem."""
        space, rng, self._size = self.space, self.rng, len(population)
        self._random, self._violations = _core.Random(to_seed(rng)), Violations(space, population)
        first = self._violations.scaled(population)
        breeder = Breeder(self._suitable_shares(), space._compiled, self._random)
        self._members, self._ends = Members(first, breeder), Ends(first[:0], breeder)
        self._auxiliary = AuxiliaryPools(first, breeder) if self._violations.count else None
        draw = partial(self.algorithm.initial, space, rng=rng)
        self._restarts = Restarts(space, self._size, breeder, draw, rng)
        self._lines = LineSearch(space, first, rng)
        self._repair = Repair(space, self._violations, rng)
        self._descent = Descent(space, self._violations, rng)
        self._additive = AdditiveModel(space, self._violations.n_ieq, rng)
        self._effects = Effects(space, rng)
        is_constrained, is_large = self._auxiliary is not None, self._effects.is_possible
        self._repairs = is_constrained and self._repair.is_possible
        serves = np.ones(_LINES, bool)
        serves[[_RELAXED, _BOUNDARY]] = is_constrained
        serves[_ADDITIVE] = self._additive.is_possible
        serves[[_ENDS, _EFFECTS, _COMMON]], serves[[_REPAIR, _DESCENT]] = is_large, self._repairs
        self._sources = _core.OperatorShares(np.multiply(_USUAL_SHARES, serves))

        self._queue, self._children = first.X[:0], np.zeros(len(OPERATORS), np.int64)
        self._makers = np.zeros(8 * self._size + 1024, np.uint8)  # source and operator, by serial
        self._next_plan = self._size  # how many children the next batch has at least
        self._owed = np.zeros(_LINES, np.int64)
        # The solutions since the last adaptation, in parts with their serials and outcomes.
        self._news = [(first, np.full(self._size, -1), np.zeros((self._size, 3)))]
        self._no_news = first[:0], NO_ROWS, np.zeros((0, 3))
        self._n_planned = self._n_out = self._n_unshared = 0

    @property
    def population(self) -> Population:  # type: ignore[override]
        """A copy of the members."""
        return self._violations.unscaled(self._members.current())

    def propose(self, count: int) -> Floats:
        if (missing := count - len(self._queue)) > 0:
            with np.errstate(over="ignore", invalid="ignore"):  # such differences win nothing
                self.adaptation()
                planned = self.variation(max(missing, self._next_plan))
            self._next_plan = self._size
            self._queue = np.concatenate([self._queue, planned])
        first = self._n_planned - len(self._queue)
        makers = self._makers.take(np.arange(first, first + count) % len(self._makers))
        self._children += np.bincount(_COUNTED_AS[makers], minlength=len(OPERATORS))
        X, self._queue = self._queue[:count], self._queue[count:]
        self._n_out += count
        return X

    def accept(self, offspring: Offspring) -> None:
        new, serials = self._violations.scaled(offspring), offspring.serials
        self._news.append((new, serials, self._members.offer(new)))
        self._n_out = max(self._n_out - int(np.count_nonzero(serials >= 0)), 0)

    def reject(self, X: Floats) -> None:
        self._n_out = max(self._n_out - len(X), 0)

    def stats(self) -> dict[str, Any]:
        return {"children": dict(zip(OPERATORS, self._children.tolist(), strict=True))}

    def adaptation(self) -> None:
        """Learn from the solutions accepted since the last batch, and reward their makers."""
        news, self._news = self._news or [self._no_news], []
        new, serials, outcomes = news[0]
        if len(news) > 1:
            parts, *arrays = zip(*news, strict=True)
            new, (serials, outcomes) = Population.joined(parts), map(np.concatenate, arrays)
        gains, repairs = rewards(outcomes)
        members = self._members
        makers = self._makers.take(serials % len(self._makers)).astype(np.int64)
        sources, operators = np.divmod(makers, len(OPERATORS))
        sources[serials < 0] = -1
        if self._effects.is_possible and len(members.solutions) and len(new):
            self._effects.learn(new, members.solutions)
            gains = gains + 0.3 * extensions(new, members.solutions)
            self._ends.learn(np.where(sources == _ENDS, operators, -1), gains, repairs)
        members.refresh()
        members.learn(np.where(sources == _MEMBERS, operators, -1), gains, repairs)
        self._lines.learn(new, serials, self._n_planned, not self._n_out + len(self._queue))
        if self._additive.is_possible:
            self._additive.learn(new)
        bred = np.where(operators < _N_MOVES, operators, -1)
        self._restarts.learn(new, sources == _RESTARTS, bred, gains)
        pools: list[Pool] = [members, self._ends]
        if (auxiliary := self._auxiliary) is not None:
            relaxed, boundary = auxiliary.update(new, members.solutions)
            auxiliary.relaxed.learn(
                np.where(sources == _RELAXED, operators, -1), relaxed, 0 * gains
            )
            auxiliary.boundary.learn(np.where(sources == _BOUNDARY, operators, -1), gains, boundary)
            pools += auxiliary.relaxed, auxiliary.boundary
            if len(auxiliary.front):  # then only progress far from the front counts
                repairs = boundary * (boundary > 0.05) * auxiliary.is_far(new.F)
                repairs *= not self._additive.is_possible  # which reaches such places sooner
        if self._repairs:
            self._repair.learn(new, sources == _REPAIR, sources == _LINES)
            if len(own := np.flatnonzero(sources == _DESCENT)):
                self._descent.learn(new[own])
        self._sources.credit_many(sources, gains, repairs)
        self._n_unshared += len(new)
        if self._n_unshared >= self._size:
            self._n_unshared = 0
            for shares in self._sources, *(pool.shares for pool in pools):
                shares.adapt()

    def variation(self, count: int) -> Floats:
        """`count` children. The line search takes its share first."""
        if self._lines.is_due(self._n_planned):
            self._begin_cycle()
        parts = [
            _Part(_LINES, self._lines.propose(count, self._n_planned, self._members.solutions.X))
        ]
        left = count - len(parts[0].X)
        if left > count / 2:  # a line search that pays has the first claim
            fresh = self._restarts.propose(left, self._n_planned, self._members.solutions)
            parts.append(_Part(_RESTARTS, *fresh))
            left -= len(fresh[0])
        if self._auxiliary or self._additive.is_possible or self._effects.is_possible:
            parts += self._from_specialists(left)
        parts.append(_Part(_MEMBERS, *self._members.breed(count - sum(len(p.X) for p in parts))))

        makers, end = np.empty(count, np.int64), 0
        for source, X, moves in parts:
            operators = _N_MOVES + source - _REPAIR if moves is None else moves
            makers[end : (end := end + len(X))] = source * len(OPERATORS) + operators
        serials = np.arange(self._n_planned, self._n_planned + count)
        self._makers[serials % len(self._makers)] = makers
        self._n_planned += count
        return np.concatenate([part.X for part in parts])

    def _revise(self, measured: Population, estimated: Population, errors: Floats | None) -> None:
        counts = self._n_planned - len(self._queue), self._children
        self.space = replace(self.space, noisy=errors is not None)
        self.initialization(best_of(estimated, self._size))
        self._n_planned, self._children = counts

    def _distrust(self) -> None:
        """Try a population that owes nothing to the first. With many variables it would be slow."""
        self._restarts.n_independent = int(np.interp(self.space.n_var, (30, 60), (2000, 0)))

    def _latest_gains(self) -> Floats:
        """What each solution of the last `accept` has added to the population."""
        gains, repairs = self._news[-1][2][:, 0], self._news[-1][2][:, 2]
        return gains + 1e-3 * repairs

    def _from_specialists(self, count: int) -> Iterator[_Part]:
        """Their shares of `count` children. They wait until a share is worth their time."""
        sources = self._sources.choose_many(count, self._random)
        self._owed += np.bincount(sources, minlength=_LINES)
        members, auxiliary, room = self._members.solutions, self._auxiliary, count
        for source in _REPAIR, _ADDITIVE, _EFFECTS, _COMMON, _DESCENT, _ENDS, _RELAXED, _BOUNDARY:
            if (owed := int(self._owed[source])) < max(count // 10, 1):
                continue
            self._owed[source], share = 0, min(owed, room)
            if source == _ADDITIVE:
                part = _Part(source, self._additive.propose(share, members.X))
            elif source == _EFFECTS:
                part = _Part(source, self._effects.propose(share, members))
            elif source == _ENDS:
                self._ends.aim(self._members, int(self.rng.integers(self.space.n_obj)))
                part = _Part(source, *self._ends.breed(share))
            elif source == _COMMON:
                part = _Part(source, self._effects.common_steps(share, members.X))
            elif auxiliary is not None and source == _DESCENT:
                part = _Part(source, self._descent.propose(share, auxiliary.starts()))
            elif auxiliary is not None and source == _REPAIR:
                part = _Part(source, self._repair.propose(share, auxiliary.front))
            elif auxiliary is not None:
                part = _Part(source, *auxiliary.breed(share, source == _RELAXED, members, self.rng))
            room -= len(part.X)
            yield part

    def _begin_cycle(self) -> None:
        """With inequalities alone, every other cycle ignores them, from the relaxed pool."""
        auxiliary, members = self._auxiliary, self._members
        if auxiliary and not self._violations.n_eq and self._lines.n_cycles % 2 == 0:
            pool = auxiliary.relaxed
            rows = self.rng.integers(len(pool.Z), size=8)
            best = rows[np.square(pool.Z[rows]).sum(axis=1).argmin()]
            return self._lines.begin(pool.solutions[int(best)], auxiliary.extent, True)
        rows, F = self.rng.integers(self._size, size=8), members.solutions.F
        lower, upper = np.sort(F, axis=0)[[self._size // 4, 3 * self._size // 4]]
        extent = np.maximum(np.ptp(F[is_nondominated(F)], axis=0), upper - lower)
        best = rows[members.merits[rows].argmax()]
        self._lines.begin(members.solutions[int(best)], np.where(extent > 1e-100, extent, 1), False)

    def _suitable_shares(self) -> Floats:
        if unknown := set(self.usual_shares) - set(OPERATORS[:_N_MOVES]):
            raise ValueError(
                f"there is no operator {min(unknown)!r}; to add one, derive from RayEMOASearch"
            )
        kinds, shares = kinds_of(self.space), dict.fromkeys(OPERATORS[:_N_MOVES], 0.0)
        shares |= self.usual_shares
        if not kinds & {REAL, INTEGER}:
            shares["local_gaussian"] = shares["manifold"] = 0
        shares["flip"] *= CHOICE in kinds
        shares["mutation"] *= 3 if kinds & {CHOICE, PERMUTATION} else 1
        return np.array(list(shares.values()), dtype=float)
