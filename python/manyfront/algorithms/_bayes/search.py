"""The steps and the settings of Bayesian optimisation."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints, in_unit_box
from ..._base.checks import as_bool
from ..._base.seeds import to_seed
from ...dominance import is_nondominated, pareto_rank
from ...indicators import hv_contributions
from ...population import Offspring, Population
from ...selection import neighbor_distance, thin_by_nearest
from .._base import Guide, Space, SteadyStateAlgorithm
from .._search import PopulationSearch
from .acquisition import Limit, Models
from .candidates import Cube, Region
from .failures import Failures, adapted
from .surrogate import SHIFTS, Effort, Hyperparameters, Surrogate

_MOST_GLOBAL, _N_LOCAL = 130, 80  # solutions in a model of the whole space, and in a local one
_MOST_AT_ONCE = 24  # designs from one search for candidates
_GROWTH = 1.12, 1.45  # of the data, after which the best warping is fitted again, and the others
_MOST_LIMITS = 12  # inequalities with a model of their own
_MOST_KEPT = 1500, 1000  # solutions on the front, and newest ones


class BayesSearch(PopulationSearch["Bayes"]):
    """The steps of `Bayes`.

    Attributes:
        evaluated: The solutions so far. Of many thousands, it keeps the front and the newest.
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
        self._data, self._new = population[:0], [population[np.sort(rows)]]
        self._points = self.failed = self._cube.of(self._data.X)
        self.pending = self._queue = population.X[:0]
        self._front, self._least = np.zeros(0, np.int64), np.inf
        self._seed, self._n_proposed, self._n_together = to_seed(self.rng), 0, 1
        self._known: dict[str, Hyperparameters] = {}
        self._n_seen = self._n_rounds = 0
        self._caution, self._outcomes = 0.0, [0, 0]  # failures and successes since the last plan
        self._n_fitted = [0.0, 0.0]  # the data at the last fit of the best warping, and of all

    @property
    def evaluated(self) -> Population:
        """The solutions so far."""
        self._take_new()
        return self._data

    @property
    def points(self) -> Floats:
        """The variables of `evaluated` as the models see them."""
        self._take_new()
        return self._points

    @property
    def population(self) -> Population:  # type: ignore[override]
        """The best of the evaluated solutions."""
        keeps_front = self.algorithm.keep_front or self.algorithm.pop_size is None
        return best_of(self.evaluated, max(self._size, len(self.front()) * keeps_front))

    def propose(self, count: int) -> Floats:
        while len(self._queue) < count:
            serial = self._n_proposed + len(self._queue)
            self._plan(self._size_of_plan(serial, self._n_together), serial)
        X, self._queue = self._queue[:count], self._queue[count:]
        self._n_proposed += count
        return X

    def accept(self, offspring: Offspring) -> None:
        self._new.append(offspring)
        self._outcomes[1] += len(offspring)

    def reject(self, X: Floats) -> None:
        self.failed = np.vstack([self.failed, self._cube.of(X)])[-_MOST_KEPT[1] :]
        self._n_seen += len(X)
        self._outcomes[0] += len(X) * (self._n_proposed > 0)

    def front(self) -> Ints:
        """The rows of `evaluated` that are non-dominated among those with the least violation."""
        self._take_new()
        return self._front

    def centre(self, rng: np.random.Generator) -> int:
        """The row of a trust region's centre, drawn by `rng` from sparse parts of the front."""
        if len(rows := self.front()) < 4:
            return int(rng.choice(rows))
        if rng.random() < 0.2:  # an extreme point
            return int(rows[self._data.F[rows, rng.integers(self.space.n_obj)].argmin()])
        rows = rows if len(rows) <= 200 else rows[rng.integers(len(rows), size=200)]
        Z = in_unit_box(self._data.F[rows])
        room = np.sqrt(hv_contributions(Z, 1.1)) if Z.shape[1] < 4 else neighbor_distance(Z, 2)
        return int(rows[np.cumsum(room + 1e-12).searchsorted(rng.random() * room.sum())])

    def trust_radius(self, doubt: float, rng: np.random.Generator) -> float | None:
        """How far the next design may lie from a centre, drawn by `rng`; `None` for no limit.

        The greater the `doubt`, which is the share of the objectives' spread that the models cannot
        explain, the more often there is a limit.
        """
        chance = np.interp(doubt, (0.1, 0.4), (0, 0.8))
        return 0.04 * 6 ** rng.random() if rng.random() < chance else None

    def _spacing(self, n_proposed: int) -> int:
        """The number of designs from one search for candidates to the next.

        It grows faster if a search is dear, through many models or many variables.
        """
        work = (
            max(len(self._known) + 3 * self._data.H.shape[1], 3) * (len(self._cube.top) + 12) / 51
        )
        return max(n_proposed // 32, 1) + int(n_proposed**2 * math.sqrt(work) / 150_000)

    def _take_new(self) -> None:
        if not self._new:
            return
        new, self._new, first = Population.joined(self._new), [], len(self._data)
        self._points = np.concatenate([self._points, self._cube.of(new.X)])
        self._data, self._n_seen = self._data + new, self._n_seen + len(new)
        self._least = min(self._least, new.cv.min())
        rows = np.concatenate([self._front, np.arange(first, len(self._data))])
        rows = rows[self._data.cv[rows] == self._least]
        self._front = rows[is_nondominated(self._data.F.take(rows, axis=0))]

    def _forget_old(self, rng: np.random.Generator) -> None:
        """Keep the newest solutions, and those of the front or a sample of them."""
        if len(self.evaluated) > 1.3 * sum(_MOST_KEPT):
            front, n = self._front, len(self._data)
            ends = front[self._data.F[front].argmin(axis=0)]
            sample = rng.permutation(front)[: _MOST_KEPT[0]]
            rows = np.unique(np.r_[ends, sample, n - _MOST_KEPT[1] : n])
            self._front = np.flatnonzero(np.isin(rows, front))
            self._data, self._points = self._data[rows], self._points[rows]

    def _size_of_plan(self, serial: int, n_together: int) -> int:
        """As many designs as one search gives, in whole batches of `n_together`."""
        return max(min(self._spacing(serial), _MOST_AT_ONCE) // n_together, 1) * n_together

    def _plan(self, count: int, serial: int) -> None:
        """Add `count` designs to the queue, of which the first has that `serial` in the run."""
        size = min(self._spacing(serial), _MOST_AT_ONCE)  # from each search for candidates
        rng = np.random.default_rng([self._seed, self._n_proposed + len(self._queue)])
        whole = Region(self._cube, _core.Random(int(rng.integers(2**63))))
        self._forget_old(rng)
        self._caution, self._outcomes = adapted(self._caution, *self._outcomes), [0, 0]
        believed = self._cube.of(np.concatenate([self.pending, self._queue]))
        n_before, is_local = len(believed), len(self._points) > _MOST_GLOBAL
        models, n_known = None, 0
        while (left := n_before + count - len(believed)) > 0:
            if models is None or (is_local and size > 1):
                rows, good, region, centre = self._neighborhood(whole, size, rng)
                models, n_known = self._models(rows, rng), 0
                doubt = models.doubt(region.uniform(48))
            if self._is_flat(models) and rng.random() < (20 / (self._n_seen + 1)) ** 2:
                U = _emptiest(
                    self._cube.admissible(whole.uniform(8)), self._points, believed, whole
                )
            else:
                models, own = models.believing(believed[n_known:][-100:]), region
                n_known = len(believed)
                if (radius := self.trust_radius(doubt, rng)) is not None:
                    own = region.near(
                        self._points[centre if is_local else self.centre(rng)], radius
                    )
                U = own.best(models, good, min(left, size), is_local, rng)
            believed = np.concatenate([believed, U])
        self._queue = np.concatenate([self._queue, self._cube.in_space(believed[n_before:])])

    def _is_flat(self, models: Models) -> bool:
        """Whether an objective, or a constraint that is violated, has shown only one value."""
        is_unknown = any(limit.model.is_constant for limit in models.limits) and self._least > 0
        return (
            is_unknown
            or len(models.objectives) < self.space.n_obj
            or models.objectives[0].is_constant
        )

    def _neighborhood(
        self, whole: Region, size: int, rng: np.random.Generator
    ) -> tuple[Ints, Floats, Region, int]:
        """The rows that the models get, the good designs, the region of both, and its centre."""
        points, front = self._points, self._front
        if len(points) <= _MOST_GLOBAL:
            return np.arange(len(points)), points[front], whole, 0
        centre = self.centre(rng)
        rows = _nearest(points, points[centre], max(_N_LOCAL, 8 * size))
        reach = np.minimum(np.abs(points[rows] - points[centre]), 1).max(axis=0)
        region = whole.near(points[centre], 0.8 * np.maximum(reach, 0.3 * reach.max() + 1e-9))
        is_good = np.zeros(len(points), bool)
        is_good[front] = is_good[centre] = True
        good = np.r_[centre, rows[is_good[rows]], rows[: 8 * (is_good[rows].sum() < 4)]]
        if len(rows) > _N_LOCAL:  # the nearest are the likeliest to stay
            rows = rows[np.argsort(rng.random(len(rows)) * np.arange(1, len(rows) + 1) ** 0.3)]
        return rows[:_N_LOCAL], points[good], region, centre

    def _effort(self) -> Effort:
        """Fits get rarer and shorter as they get dearer."""
        n, self._n_rounds = self._n_seen, self._n_rounds + 1
        is_local = len(self._points) > _MOST_GLOBAL
        count = min(max(300 // n, 3), 15)
        if n >= self._n_fitted[1] * (_GROWTH[1] if n > 25 else _GROWTH[0]):
            self._n_fitted[:] = n, n
            return Effort(count + 1, count)
        if n >= self._n_fitted[0] * _GROWTH[0] or (is_local and self._n_rounds % 3 == 0):
            self._n_fitted[0] = n
            return Effort(count if not is_local else 2)
        return Effort()

    def _models(self, rows: Ints, rng: np.random.Generator) -> Models:
        data, U, effort = self._data, self._points.take(rows, axis=0), self._effort()
        near, noisy = data[rows], self.space.noisy

        def model(name: str, y: Floats, X: Floats = U, shifts: Any = SHIFTS) -> Surrogate:
            known = self._known.setdefault(name, Hyperparameters())
            # Without noise, the sharp border of failures would shrink the length scales.
            is_noisy = noisy or name == "failure"
            return Surrogate(X, y, known, effort, self._cube.unordered, is_noisy, shifts)

        models = {j: model(f"f{j}", y) for j, y in enumerate(near.F.T)}
        columns = [j for j, one in models.items() if not one.is_constant] or [0]
        objectives = [models[j] for j in columns]
        F = data.F.take(self._front[: len(data) * (self._least == 0)], axis=0)
        reached = np.column_stack([models[j].scaled(F[:, j]) for j in columns])
        # A least value that several designs share, such as a violation of 0, is probably a floor.
        values = np.array([models[j].scaled(data.F[:, j]) for j in columns])
        least = values.min(axis=1)
        is_floor = ((values < least[:, None] + 1e-9).sum(axis=1) > 1) & (rng.random() < 0.75)
        reached = np.where(reached < least + 1e-9, least, reached)
        if noisy:
            reached = np.column_stack([one.median(U) for one in objectives])[near.feasible]
            reached = reached[is_nondominated(reached)]

        limits = [Limit(model(name, y), -np.inf, 0) for name, y in _violated(near.G).items()]
        if near.H.size:
            tolerances = np.broadcast_to(self.space.tolerance, near.H.shape[1])
            for j, (y, most) in enumerate(zip(_finite(near.H).T, tolerances, strict=True)):
                limits.append(Limit(model(f"h{j}", y), -most, most))
        failures = None
        # A few searches ignore the failures, which may have been bad luck.
        if len(self.failed) and rng.random() > 6 / (self._n_seen + 40):
            failed = self.failed[_nearest(self.failed, U[0], _N_LOCAL)]
            fit = partial(model, "failure", shifts=[math.inf])
            failures = Failures.of(U, failed, self._caution, fit)
            objectives = [one.believing(failed) for one in objectives]
        return Models(U, objectives, limits, failures, reached, np.where(is_floor, least, -np.inf))

    def _summary(self) -> tuple[float, Floats]:
        return _core.summarize(self.evaluated.F[self._front], self._data.cv[self._front])

    def _n_ready(self) -> int:
        return len(self._queue) or self._size_of_plan(self._n_proposed, self._n_together)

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
    design is the one with the greatest expected hypervolume improvement. Later the models are local,
    and one search gives several designs, so that each takes less time. `BayesSearch` has its steps.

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
    """The rows of the nearest points, in rising order of their distances."""
    gaps = _core.least_squared_gaps(points, centre[None])
    rows = np.flatnonzero(gaps <= np.partition(gaps, count)[count]) if count < len(gaps) else None
    rows = np.arange(len(gaps)) if rows is None else rows
    return rows[np.argsort(gaps[rows], kind="stable")[:count]]


def _emptiest(U: Floats, points: Floats, believed: Floats, whole: Region) -> Floats:
    """The one of a few candidates that is farthest from all designs. Many would favour corners."""
    gaps = _core.least_squared_gaps(U, np.concatenate([points, believed]))
    return U[gaps.argmax(), None] if len(U) else whole.uniform(1)


def _finite(values: Floats) -> Floats:
    """An infinite value of a constraint counts as twice the most extreme of the others."""
    if (is_finite := np.isfinite(values)).all():
        return values
    reach = np.abs(np.where(is_finite, values, 0)).max(axis=0).clip(1e-300, 1e300)
    return np.where(is_finite, values, 2 * reach * np.sign(values))


def _violated(G: Floats) -> dict[str, Floats]:
    """The inequalities that some row violates. If there are many, the rarest share one model."""
    if not G.size:
        return {}
    G, counts = _finite(G), (G > 0).sum(axis=0)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    found = {f"g{j}": G[:, j] for j in order[:_MOST_LIMITS]}
    if len(rest := order[_MOST_LIMITS:]):
        found["others"] = (G[:, rest] / np.abs(G[:, rest]).max(axis=0)).max(axis=1)
    return found
