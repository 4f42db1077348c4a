"""The steps and the settings of Bayesian optimisation."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints, in_unit_box
from ..._base.checks import as_bool
from ..._base.seeds import to_seed
from ...dominance import pareto_rank
from ...indicators import hv_contributions
from ...population import Offspring, Population
from ...selection import neighbor_distance, thin_by_nearest
from .._base import INTEGER, REAL, Guide, Space, SteadyStateAlgorithm
from .._search import PopulationSearch
from .acquisition import Models
from .candidates import Cube, Region
from .data import Data, nearest
from .modeller import Modeller

_N_LOCAL = 80, 250  # solutions in a local model, with few variables and with many
_N_NOISY = 160  # the least of them, if there is noise
_BRANCH_SHARE = 0.4  # of the searches, which may go to a branch that has had too few trials
_MOST_AT_ONCE = 24  # designs from one search for candidates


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
        self._data, self._modeller = Data(self._cube, population), Modeller(self.space, self._cube)
        self._n_local = int(np.clip(2 * len(self._cube.top), *_N_LOCAL))
        self.pending = self._queue = population.X[:0]
        self._seed, self._n_proposed, self._n_together = to_seed(self.rng), 0, 1
        self._doubt = 0.0  # of the latest models of all designs

    @property
    def evaluated(self) -> Population:
        """The solutions so far."""
        return self._data.updated().solutions

    @property
    def points(self) -> Floats:
        """The variables of `evaluated` as the models see them."""
        return self._data.updated().points

    @property
    def failed(self) -> Floats:
        """The same for the designs whose evaluations have failed."""
        return self._data.failed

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
        self._data.new.append(offspring)
        self._modeller.outcomes[1] += len(offspring)

    def reject(self, X: Floats) -> None:
        self._data.add_failed(X)
        self._modeller.outcomes[0] += len(X) * (self._n_proposed > 0)

    def front(self) -> Ints:
        """The rows of `evaluated` that are non-dominated among those with the least violation."""
        return self._data.updated().front

    def centre(self, rng: np.random.Generator) -> int:
        """The row of a trust region's centre, drawn by `rng` from sparse parts of the front."""
        if len(rows := self.front()) < 4:
            return int(rng.choice(rows))
        if rng.random() < 0.2:  # an extreme point
            return int(rows[self.evaluated.F[rows, rng.integers(self.space.n_obj)].argmin()])
        rows = rows if len(rows) <= 200 else rows[rng.integers(len(rows), size=200)]
        Z = in_unit_box(self.evaluated.F[rows])
        room = np.sqrt(hv_contributions(Z, 1.1)) if Z.shape[1] < 4 else neighbor_distance(Z, 2)
        return int(rows[np.cumsum(room + 1e-12).searchsorted(rng.random() * room.sum())])

    def trust_radius(self, doubt: float, rng: np.random.Generator) -> float | None:
        """How far the next design may lie from a centre, drawn by `rng`; `None` for no limit.

        The greater the `doubt`, which is the share of the objectives' spread that the models cannot
        explain, the more often there is a limit. With noise it is given as 0, since that hides the
        gains of short steps.
        """
        chance = np.interp(doubt, (0.1, 0.4), (0, 0.8))
        return 0.04 * 6 ** rng.random() if rng.random() < chance else None

    def _spacing(self, n_proposed: int) -> int:
        """The number of designs from one search for candidates to the next.

        It grows faster if a search is dear, through many models or many variables.
        """
        n_models = self._modeller.n_models + 3 * self._data.solutions.H.shape[1]
        n_columns = len(self._cube.top) + 3 * len(self._cube.unordered)
        work = math.sqrt(max(n_models, 3) * (n_columns + 12) / 51)
        work *= 1 + ((self._n_local / _N_LOCAL[0]) ** 2 - 1) * min(n_proposed / 1000, 1)
        return max(n_proposed // 32, 1) + int(n_proposed**2 * work / 150_000)

    def _size_of_plan(self, serial: int, n_together: int) -> int:
        """As many designs as one search gives, in whole batches of `n_together`."""
        return max(min(self._spacing(serial), _MOST_AT_ONCE) // n_together, 1) * n_together

    def _plan(self, count: int, serial: int) -> None:
        """Add `count` designs to the queue, of which the first has that `serial` in the run."""
        size = min(self._spacing(serial), _MOST_AT_ONCE)  # from each search for candidates
        rng = np.random.default_rng([self._seed, self._n_proposed + len(self._queue)])
        whole = Region(self._cube, _core.Random(int(rng.integers(2**63))))
        self._data.updated().forget_old(rng)
        believed = self._cube.of(np.concatenate([self.pending, self._queue]))
        data, end = self._data, len(believed) + count
        models, n_known, is_local = None, 0, len(data.points) > self._n_local + 50
        is_noisy = self._modeller.errors is not None
        while (left := end - len(believed)) > 0:
            if models is None or (is_local and size > 1) or self._cube.parents:
                front, region, centre = self._branch(whole, believed, rng)
                rows, good, region = self._neighborhood(region, front, centre, size, rng)
                models, n_known = self._modeller.models(data, rows, front, rng), 0
                doubt = models.doubt(region.uniform(48))
                if not is_local:
                    self._doubt += (0.1 if self._doubt else 1) * (doubt - self._doubt)
            if self._is_flat(models) and rng.random() < (20 / (data.n_seen + 1)) ** 2:
                U = whole.emptiest(np.concatenate([data.points, data.failed, believed]))
            elif is_noisy and rng.random() < min(0.1, 5 / data.n_seen):
                # Noise hides the parts of the front that the models have wrongly given up.
                U = whole.emptiest(np.concatenate([data.points, data.failed, believed]), 0.5)
            else:
                models, own = models.believing(believed[n_known:][-100:]), region
                n_known = len(believed)
                if (radius := self.trust_radius(0 if is_noisy else doubt, rng)) is not None:
                    own = region.near(data.points[centre], radius)
                U = own.best(models, good, min(left, size), is_local, rng)
            believed = np.concatenate([believed, U])
        self._queue = np.concatenate([self._queue, self._cube.in_space(believed[-count:])])

    def _is_flat(self, models: Models) -> bool:
        """Whether an objective, or a constraint that is violated, has shown only one value."""
        outputs = models.objectives + [one.model for one in models.limits if self._data.least > 0]
        is_short = len(models.objectives) < self.space.n_obj
        return is_short or any(one.is_constant for one in outputs)

    def _branch(
        self, whole: Region, believed: Floats, rng: np.random.Generator
    ) -> tuple[Ints, Region, int]:
        """The front to improve, the region to search, and the row of its centre.

        While a conditional variable has had too few trials, some searches keep it active. They
        improve on the best designs that have it, however poor those are.
        """
        data, cube = self._data, self._cube
        if cube.parents and rng.random() < _BRANCH_SHARE:
            samples = whole.uniform(100)
            tried = cube.activity(np.vstack([data.points, believed]))
            possible, fair = cube.activity(samples), 1.2 * math.sqrt(data.n_seen)
            lacks = (fair - tried.sum(axis=0)).clip(0) * possible.any(axis=0)
            if lacks.any():
                chosen = rng.choice(len(lacks), p=lacks / lacks.sum())
                rows = np.flatnonzero(tried[: len(data.points), chosen])
                front = data.best_among(rows) if len(rows) else data.front
                centre, model = int(rng.choice(front)), samples[possible[:, chosen].argmax()]
                model = data.points[centre] if len(rows) else model
                return front, whole.with_parents(model), centre
        return data.front, whole, self.centre(rng)

    def _neighborhood(
        self, region: Region, front: Ints, centre: int, size: int, rng: np.random.Generator
    ) -> tuple[Ints, Floats, Region]:
        """The rows that the models get, the good designs, and the part of the region for both."""
        points = self._data.points
        if len(points) <= self._n_local + 50:
            return np.arange(len(points)), points[front], region
        rows = nearest(points, points[centre], max(self._n_local, 8 * size))
        reach = np.minimum(np.abs(points[rows] - points[centre]), 1).max(axis=0)
        region = region.near(points[centre], 0.8 * np.maximum(reach, 0.3 * reach.max() + 1e-9))
        is_good = np.zeros(len(points), bool)
        is_good[front] = is_good[centre] = True
        good = np.r_[centre, rows[is_good[rows]], rows[: 8 * (is_good[rows].sum() < 4)]]
        if len(rows) > self._n_local:  # the nearest are the likeliest to stay
            rows = rows[np.argsort(rng.random(len(rows)) * np.arange(1, len(rows) + 1) ** 0.3)]
        return rows[: self._n_local], points[good], region

    def _summary(self) -> tuple[float, Floats]:
        return _core.summarize(self.evaluated.F[self.front()], self.evaluated.cv[self.front()])

    def _revise(self, measured: Population, estimated: Population, errors: Floats | None) -> None:
        self._data.replace(measured)
        self._modeller.errors = errors
        self._n_local = max(self._n_local, _N_NOISY * (errors is not None))

    def _hint(self, X: Floats, offsets: Floats, outputs: Floats) -> None:
        rows = np.hstack([U := self._cube.of(X, offsets), outputs])[np.isfinite(U).all(axis=1)]
        self._data.hints = np.vstack([self._data.hints, rows])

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
    design is the one with the greatest expected hypervolume improvement. Later the models are
    local, and one search gives several designs, so that each takes less time. `BayesSearch` has its
    steps.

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
    _revises = True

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
        # With many variables, designs from the whole box would lie far from each other.
        ordered = [first for kind, first, _, _ in space.layout if kind in (REAL, INTEGER)]
        columns = ordered if space.layout else slice(None)
        U[:, columns] = 0.5 + (U[:, columns] - 0.5) * np.clip(math.sqrt(15 / space.n_var), 0.4, 1)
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
