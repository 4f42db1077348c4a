"""Spending evaluations on repeats and on builds, and showing a search the estimates."""

from dataclasses import replace
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ..._encoding import Encoding
from ...algorithms import Search
from ...population import Offspring, Population
from ...problems import Problem
from ..fronts import covering, distinct
from ..screen import Screen
from ..table import DONE, Table
from .estimates import CONFIDENCE, Estimator, best_rows
from .measurements import measured

_RESOLUTION = 0.003  # of the front's extent: less noise does not matter
_DESIGNS_PER_RUN = 400  # a new design gets at most this fraction of the evaluations so far


class Resampler:
    """It stands between a run and its search, if the problem is noisy or has tolerances.

    With tolerances, any search is told what the builds of its designs would give. For a search that
    `revises` its solutions, it also spends evaluations of its own. A new design is repeated until
    its error is as small as the search's progress, unless it is plainly poor. Designs that may be
    on the front are repeated, or built, the more the less their neighbours tell about them.
    """

    def __init__(
        self,
        problem: Problem,
        table: Table,
        encoding: Encoding,
        screen: Screen,
        rng: np.random.Generator,
        revises: bool,
    ) -> None:
        self._problem, self._table, self._encoding, self._screen = problem, table, encoding, screen
        self._rng, self._revises, self._estimator = rng, revises, Estimator(problem)
        self._next_update, self._owed, self._share, self._n_repeats = 0.0, 0.0, 0.0, 1
        self._queue = self._leaders = table.X[:0]
        self._waiting: list[tuple[Any, ...]] = []  # ids, points, serials, counts
        self._front, self._is_noisy = np.zeros(0, np.int64), False
        self._margins, self._n_updated = np.zeros(problem.n_ieq), 0

    @property
    def n_due(self) -> int:
        return len(self._queue) + int(self._owed)

    def take(self, search: Search, count: int) -> Floats:
        """The designs that it wants among the next `count`."""
        if not len(self._queue) and self._waiting:
            self._race(search)
        if self._table.next_id >= self._next_update:
            self._update(search)
        X, self._queue = self._queue[:count], self._queue[count:]
        is_exhausted = self._screen.compiled.is_exhausted()
        n_more = count - len(X) if is_exhausted else min(int(self._owed), count - len(X))
        self._owed = max(self._owed + self._share * count - n_more, 0)
        return np.concatenate([X, self._of_leaders(n_more, is_exhausted)]) if n_more else X

    def accept(self, search: Search, offspring: Offspring) -> None:
        assert offspring._ids is not None
        ids, serials = offspring._ids, offspring.serials
        points = offspring.X.clip(*self._encoding.space.bounds.T)  # rules may have moved them out
        if self._n_repeats > 1:
            self._waiting.append((ids, points, serials, np.ones(len(ids), np.int64)))
        elif self._n_updated and (self._is_noisy or self._estimator.builds):
            values = self._table.values[self._table.places(ids)]
            self._offer(search, ids, points, serials, self._problem._outputs.numbers_in(values))
        else:
            search.accept(replace(offspring, X=points))

    def _race(self, search: Search) -> None:
        """Treble the repeats of the new designs that may be good, and hand over the others."""
        table, estimator = self._table, self._estimator
        parts = list(map(np.concatenate, zip(*self._waiting, strict=True)))
        parts = [part[table.has(parts[0])] for part in parts]
        (ids, _, _, counts), finished = parts, table.with_status(DONE)
        places, self._waiting = table.places(ids), []
        if not len(ids):
            return
        data = measured(
            self._problem, table, np.union1d(finished[finished >= places.min()], places)
        )
        rows = data.places.searchsorted(places).clip(max=len(data.places) - 1)
        means, errors = data.means[rows], 2 * self._noise / np.sqrt(data.counts[rows])[:, None]
        hopes = estimator.objectives(means) - errors[:, : self._problem.n_obj]
        excess = estimator.excess_of(means) - self._problem._outputs.errors_of_excess(errors)
        is_poor = (self._reached[:, None] <= hopes).all(axis=2).any(axis=0)
        is_poor |= (excess > 0).any(axis=1) & (len(self._reached) > 0)
        more = np.where(is_poor, 0, np.minimum(2 * counts, self._n_repeats - counts).clip(0))
        self._queue, goes_on = table.X[places].repeat(more, axis=0), more > 0
        if goes_on.any():
            self._waiting.append(tuple(part[goes_on] for part in (*parts[:3], counts + more)))
        if not goes_on.all():
            self._offer(search, *(part[~goes_on] for part in (*parts[:3], means)))

    def _offer(
        self, search: Search, ids: Ints, points: Floats, serials: Ints, means: Floats
    ) -> None:
        excess = self._estimator.excess_of(means) + self._margins
        if (builds := self._estimator.builds) is not None:
            X = self._table.X[self._table.places(ids)]
            margins = np.tile(self._margins, (len(ids), 1))
            means, _, excess, _ = builds.outcome(X, means, margins, is_final=False)
        search.accept(Offspring(**vars(self._seen(ids, points, means, excess)), serials=serials))

    def _seen(self, ids: Ints, points: Floats, means: Floats, excess: Floats) -> Population:
        """Solutions as a search sees them, whose inequalities include their margins."""
        problem = self._problem
        H = problem._shapes.of_flat(problem._outputs.table_of(means))[2]
        G, H = excess[:, : problem.n_ieq].copy(), H.copy()
        cv = _core.violations(G, H, problem._tolerances)
        return Population(points, self._estimator.objectives(means), G, H, cv, _ids=ids.copy())

    def _update(self, search: Search) -> None:
        problem, estimator, was_noisy = self._problem, self._estimator, self._is_noisy
        estimator.update(self._table, is_final=False)
        front, F, n = estimator.front(), estimator.objectives(estimator.means), self._table.next_id
        self._noise = np.sqrt(np.square(estimator.noise[front]).mean(axis=0))
        errors = problem._outputs.errors_of_excess(np.median(estimator.errors[front], axis=0))
        self._margins = CONFIDENCE * errors * problem.noisy
        resolutions = _RESOLUTION * np.ptp(estimator.means[front], axis=0)
        units = np.maximum(self._noise, resolutions) + 1e-150  # so that no quotient overflows
        loudness = float((self._noise / units).max())
        self._is_noisy = problem.noisy and loudness > 0.5
        needs_estimates = self._is_noisy or estimator.builds is not None
        self._next_update = n * (2.5 if not needs_estimates else 1.3 if n < 200 else 1.5)
        if self._revises:
            front = front[covering(F[front], 200)]
            self._reached = F[front[(estimator.excess[front] <= 0).all(axis=1)]]
            least = 30 / n**0.5 * (resolutions / units)[: problem.n_obj].min()
            progress = max(self._progress(F / units[: problem.n_obj], front), least, 1e-3)
            wanted = min((0.7 * loudness / progress) ** 2, n / _DESIGNS_PER_RUN)
            self._n_repeats = max(int(wanted * self._is_noisy), 1)
            self._choose_leaders(F, units)
            if needs_estimates or was_noisy:
                self._revise(search)
        self._n_updated = n

    def _progress(self, Z: Floats, front: Ints) -> float:
        """How far the front lies ahead of the last one, on average, by today's estimates."""
        ids = self._table.ids(self._estimator.data.places)
        old, self._front = Z[np.isin(ids, self._front)], ids[front]
        gaps = (old[:, None] - Z[front]).max(axis=2).min(axis=0, initial=np.inf)
        return float(gaps.clip(0).mean())

    def _choose_leaders(self, F: Floats, units: Floats) -> None:
        """A design's worth is its chance to be on the front, times its squared error."""
        estimator, m = self._estimator, F.shape[1]
        among, errors = estimator.is_open & estimator.is_buildable, estimator.errors
        chances = np.zeros(len(F))
        for _ in range(8 if errors.any() else 1):
            draws = errors * self._rng.normal(size=errors.shape)
            excess = estimator.excess_of(estimator.means + draws)
            excess = estimator.excess if estimator.builds else excess
            chances[best_rows(F + draws[:, :m], excess, among)] += 1
        rows = np.flatnonzero(chances)
        variances = np.square(np.minimum(errors[rows], 2 * units) / units).max(axis=1)
        worths = chances[rows] * (variances + 1e-3 * variances.max() + 1e-30)
        self._leaders = self._table.X[estimator.data.places[rows]]
        self._chances = worths / worths.sum()
        counts, n = estimator.data.counts, self._table.next_id
        if self._is_noisy:
            # The reliance is the share of an estimate that rests on the design's own repeats.
            reliance = np.average(variances * counts[rows], weights=chances[rows])
            self._share = float(np.interp(reliance * min(n / 150, 1), (0.35, 1), (0.06, 0.4)))
        else:
            self._share = 0.12 if estimator.builds else min(0.03, 2 / n)
        if self._problem.noisy and not self._n_updated:  # the table may come from earlier rounds
            n_repeats = self._table.size - len(distinct(self._table.X[: self._table.size]))
            self._owed = float(n_repeats < max(int(self._share * n), 1))

    def _of_leaders(self, count: int, is_exhausted: bool) -> Floats:
        """Repeats of the leaders or, with tolerances, their builds."""
        X = self._leaders[self._rng.choice(len(self._leaders), count, p=self._chances)]
        if self._estimator.builds is None or is_exhausted:
            return X
        problem, is_unknown = self._problem, self._estimator.data.counts.max() == 1
        n_repeats = self._rng.binomial(count, (1 if is_unknown else 0.5) * problem.noisy)
        shape = count - n_repeats, problem.n_var
        steps = self._rng.choice([-1, 1], shape) * self._rng.uniform(0.5, 1, shape)
        builds = (X[n_repeats:] + steps * problem._designs.tolerances).clip(*problem.bounds.T)
        points = self._screen.admissible(self._encoding.points(builds))[: len(builds)]
        return np.concatenate([X[:n_repeats], self._encoding.decisions(points)])

    def _revise(self, search: Search) -> None:
        """Models smooth the measurements themselves, and selection needs the estimates."""
        table, estimator = self._table, self._estimator
        rows = np.flatnonzero(estimator.is_open & estimator.is_buildable)
        if not len(rows):
            return
        places = estimator.data.places[rows]
        start = table.ids(places), self._encoding.inside(table.X[places])
        measures = estimated = self._seen(*start, estimator.means[rows], estimator.excess[rows])
        if estimator.builds is None:
            is_sure = 2 * estimator.data.counts[rows, None] >= self._n_repeats
            means = np.where(is_sure, estimator.data.means[rows], estimator.means[rows])
            measures = self._seen(*start, means, estimator.excess_of(means) + self._margins)
        table_of, errors = self._problem._outputs.table_of, self._noise / self._n_repeats**0.5
        errors = np.abs(table_of(errors) - table_of(0 * errors))
        search._revise(measures, estimated, errors if self._is_noisy else None)
