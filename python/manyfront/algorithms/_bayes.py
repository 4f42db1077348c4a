"""Bayesian optimisation, for models that take long to evaluate. docs/expensive.md describes it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints, in_unit_box
from .._base.checks import as_bool
from .._base.seeds import to_seed
from ..dominance import is_nondominated, pareto_rank
from ..population import Offspring, Population
from ..selection import neighbor_distance, thin_by_nearest
from ._acquisition import Acquisition, Limit, Outlook, Success
from ._base import Guide, Space, SteadyStateAlgorithm
from ._candidates import Cube, Region
from ._search import PopulationSearch
from ._surrogate import SHIFTS, Fit, Hyperparameters, Surrogate

_MOST_GLOBAL, _N_LOCAL = 200, 120  # solutions in a model of the whole space, and in a local one
_STAY = 5  # evaluations for which the local models keep their centre
_GROWTH = 1.12  # of the data, after which the models are fitted again
_MOST_LIMITS = 12  # inequalities with a model of their own


class BayesSearch(PopulationSearch["Bayes"]):
    """The steps of `Bayes`.

    Attributes:
        evaluated: All solutions so far.
        points: Their variables as the models see them, from 0 to 1 and without fixed ones.
        failed: The same for the designs whose evaluations have failed.
        pending: The proposals that await their values. The run sets them before each proposal.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.ZDT1(n_var=4)
        >>> search = mf.algorithms.BayesSearch.on(problem, mf.algorithms.Bayes(), seed=1)
        >>> len(search.evaluated), search.propose(3).shape
        (8, (3, 4))
    """

    def initialization(self, population: Population) -> None:
        """Take the first `population` as data."""
        self._cube, self._size = Cube(self.space), len(population)
        rows = np.unique(np.hstack([population.X, population.F]), axis=0, return_index=True)[1]
        self.evaluated = population[np.sort(rows)]
        self.points = self._cube.of(self.evaluated.X)
        self.failed, self.pending = self.points[:0], population.X[:0]
        self._seed, self._n_proposed = to_seed(self.rng), 0
        self._known: dict[str, Hyperparameters] = {}
        self._n_fitted = self._n_warped = self._centre = 0

    @property
    def population(self) -> Population:  # type: ignore[override]
        """The best of the evaluated solutions."""
        keeps_front = self.algorithm.keep_front or self.algorithm.pop_size is None
        return best_of(self.evaluated, max(self._size, len(self.front()) * keeps_front))

    def propose(self, count: int) -> Floats:
        fit, rng = self._next_fit(), np.random.default_rng([self._seed, self._n_proposed])
        rows, region = self._neighborhood(rng)
        outlook, cube = self._outlook(rows, fit, rng), self._cube
        doubt = outlook.doubt(region.uniform(48))
        good = self.points[np.union1d(np.intersect1d(self.front(), rows), self._centre)]
        chosen, believed = [], cube.of(self.pending)
        for _ in range(count):
            outlook, own = outlook.believing(believed), region
            if (radius := self.trust_radius(doubt, rng)) is not None:
                centre = self._centre if len(rows) < len(self.points) else self.centre(rng)
                own = region.near(self.points[centre], radius)
            chosen.append(own.best(Acquisition(outlook, rng), outlook.onto_equalities, good))
            believed = chosen[-1][None]
        self._n_proposed += count
        return cube.in_space(np.array(chosen))

    def accept(self, offspring: Offspring) -> None:
        self.points = np.vstack([self.points, self._cube.of(offspring.X)])
        self.evaluated += offspring

    def reject(self, X: Floats) -> None:
        self.failed = np.vstack([self.failed, self._cube.of(X)])

    def front(self) -> Ints:
        """The rows of `evaluated` that are non-dominated among those with the least violation."""
        rows = np.flatnonzero(self.evaluated.cv == self.evaluated.cv.min())
        return rows[is_nondominated(self.evaluated.F[rows])]

    def centre(self, rng: np.random.Generator) -> int:
        """The row of a trust region's centre, drawn by `rng` from sparse parts of the front."""
        if len(rows := self.front()) < 4:
            return int(rng.choice(rows))
        room = neighbor_distance(in_unit_box(self.evaluated.F[rows]), 2) + 1e-12
        return int(rng.choice(rows, p=room / room.sum()))

    def trust_radius(self, doubt: float, rng: np.random.Generator) -> float | None:
        """How far the next design may lie from a centre, drawn by `rng`; `None` for no limit.

        The greater the `doubt`, which is the share of the objectives' spread that the models cannot
        explain, the more often there is a limit.
        """
        chance = np.interp(doubt, (0.1, 0.4), (0, 0.8))
        return 0.04 * 6 ** rng.random() if rng.random() < chance else None

    def _neighborhood(self, rng: np.random.Generator) -> tuple[Ints, Region]:
        """The rows that the models get, and the region in which they hold."""
        whole = Region(self._cube, 0 * self._cube.top, self._cube.top, rng)
        if len(self.points) <= _MOST_GLOBAL:
            return np.arange(len(self.points)), whole
        centre = self.points[self._centre]
        rows = _nearest(self.points, centre, _N_LOCAL)
        reach = np.minimum(np.abs(self.points[rows] - centre), 1).max(axis=0)
        return rows, whole.near(centre, 0.7 * np.maximum(reach, 0.3 * reach.max() + 1e-9))

    def _next_fit(self) -> Fit:
        n = len(self.points) + len(self.failed)
        is_local = len(self.points) > _MOST_GLOBAL
        if n < (self._n_fitted + _STAY if is_local else self._n_fitted * _GROWTH):
            return "nothing"
        self._centre = self.centre(np.random.default_rng([self._seed, n, 1]))
        self._n_fitted = n
        if n < self._n_warped * _GROWTH:
            return "hyperparameters"
        self._n_warped = n
        return "everything"

    def _outlook(self, rows: Ints, fit: Fit, rng: np.random.Generator) -> Outlook:
        near, U, solutions = self.evaluated[rows], self.points[rows], self.evaluated

        def model(
            name: str, y: Floats, X: Floats = U, shifts: Any = SHIFTS, noisy: bool = False
        ) -> Surrogate:
            known = self._known.setdefault(name, Hyperparameters())
            settings = {"unordered": self._cube.unordered, "noisy": noisy or self.space.noisy}
            return Surrogate(X, y, known, fit, shifts, **settings)

        models = {j: model(f"f{j}", y) for j, y in enumerate(near.F.T)}
        columns = [j for j, one in models.items() if not one.is_constant] or [0]
        objectives = [models[j] for j in columns]
        values = np.column_stack([models[j].scaled(solutions.F[:, j]) for j in columns])
        # A least value that several designs share, such as a violation of 0, is probably a floor.
        least = values.min(axis=0)
        values = np.where(values < least + 1e-9, least, values)
        is_floor = ((values == least).sum(axis=0) > 1) & (rng.random() < 0.75)
        if self.space.noisy:
            values[rows] = np.column_stack([one.median(U) for one in objectives])

        limits: list[Limit | Success] = [
            Limit(model(name, y), -np.inf, 0) for name, y in _violated(near.G).items()
        ]
        tolerances = np.broadcast_to(self.space.tolerance, near.H.shape[1])
        for j, (y, most) in enumerate(zip(_finite(near.H).T, tolerances, strict=True)):
            limits.append(Limit(model(f"h{j}", y), -most, most))
        if len(self.failed):
            failed = self.failed[_nearest(self.failed, self.points[self._centre], _N_LOCAL)]
            labels = np.r_[np.zeros(len(U)), np.ones(len(failed))]
            # Without noise, a sharp border would shrink the length scales to nothing.
            fails = model("failure", labels, np.vstack([U, failed]), [math.inf], noisy=True)
            limits.append(Success(fails, U, failed))
            objectives = [one.believing(failed) for one in objectives]
        floors = np.where(is_floor, least, -np.inf)
        return Outlook(objectives, limits, values[solutions.feasible], floors)

    def _guide(self) -> Guide:
        return self

    def _skip(self, count: int) -> None:
        if type(self).propose is BayesSearch.propose:
            self._n_proposed += count
        else:  # it may have a state of its own
            self.propose(count)


@dataclass(frozen=True, kw_only=True, eq=False)
class Bayes(SteadyStateAlgorithm):
    """Bayesian optimisation, for budgets from some tens to about a thousand evaluations.

    A Gaussian process models each objective, each constraint, and where evaluations fail. The next
    design is the one with the greatest expected hypervolume improvement. Past 200 evaluations the
    models are local, so that a step still takes milliseconds. `BayesSearch` has its steps.

    Args:
        pop_size: The number of designs in the first sample, and of evaluations in a generation. The
            default is two more than the number of variables, from 8 to 30, and at least the number
            of workers.
        keep_front: Whether the population holds all non-dominated solutions even if `pop_size` is
            given. Without `pop_size` it always does.

    Examples:
        >>> import manyfront as mf
        >>> result = mf.minimize(mf.problems.ZDT1(n_var=4), "bayes", max_evals=40, seed=1)
        >>> bool(mf.hypervolume(result.F, 1.1) > 0.8)
        True
    """

    name = "bayes"
    search_type = BayesSearch

    keep_front: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.keep_front, "keep_front")

    def population_size(self, space: Space) -> int:
        return self.pop_size or min(max(space.n_var + 2, 8), 30)

    def initial(self, space: Space, count: int, rng: np.random.Generator) -> Floats:
        """`count` designs of the `space`: its centre and a Latin hypercube, drawn from `rng`."""
        if count < self.population_size(space):  # beside start points, or in place of failures
            return space.sample(count, rng)
        cells = rng.permuted(np.tile(np.arange(count - 1.0), (space.n_var, 1)), axis=1).T
        U = np.vstack([np.full(space.n_var, 0.5), (cells + rng.random(cells.shape)) / (count - 1)])
        return np.asarray(np.minimum(space.lower + U * (space.upper - space.lower), space.upper))

    def _choices(self, space: Space, budget: int | None, slots: int) -> dict[str, Any]:
        size = max(self.population_size(space), slots)
        return {} if self.pop_size else {"pop_size": size, "keep_front": True}

    def _mutates_choices(self) -> bool:
        return True


def best_of(solutions: Population, count: int) -> Population:
    """By violation, then by rank, then by spread. There are copies if there are too few."""
    if count >= len(solutions):
        return solutions[np.arange(count) % len(solutions)]
    ranks = np.zeros(len(solutions), int)
    leading = solutions.cv == solutions.cv.min()
    ranks[leading] = pareto_rank(solutions.F[leading])
    order = np.lexsort([ranks, solutions.cv])
    last = order[count - 1]
    is_tied = (ranks[order] == ranks[last]) & (solutions.cv[order] == solutions.cv[last])
    tied, n_sure = order[is_tied], int(is_tied.argmax())
    kept = thin_by_nearest(in_unit_box(solutions.F[tied]), count - n_sure)
    return solutions[np.r_[order[:n_sure], tied[kept]]]


def _nearest(points: Floats, centre: Floats, count: int) -> Ints:
    gaps = np.minimum(np.abs(points - centre), 1)
    return np.argsort((gaps * gaps).sum(axis=1), kind="stable")[:count]


def _finite(values: Floats) -> Floats:
    """An infinite value of a constraint counts as twice the most extreme of the others."""
    if (is_finite := np.isfinite(values)).all():
        return values
    reach = np.abs(np.where(is_finite, values, 0)).max(axis=0).clip(1e-300, 1e300)
    return np.where(is_finite, values, 2 * reach * np.sign(values))


def _violated(G: Floats) -> dict[str, Floats]:
    """The inequalities that some row violates. If there are many, the rarest share one model."""
    G, counts = _finite(G), (G > 0).sum(axis=0)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    found = {f"g{j}": G[:, j] for j in order[:_MOST_LIMITS]}
    if len(rest := order[_MOST_LIMITS:]):
        found["others"] = (G[:, rest] / np.abs(G[:, rest]).max(axis=0)).max(axis=1)
    return found
