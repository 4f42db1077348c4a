"""The best designs of a table, by their estimated means and with confidence in their limits."""

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats, Ints, in_unit_box
from ..._base.labelled import unused_name
from ..._encoding import Encoding
from ...algorithms._bayes.candidates import Cube
from ...algorithms._bayes.data import nearest
from ...dominance import is_nondominated
from ...population import ESTIMATED, Population, annotated, named_of
from ...problems import Problem
from ..fronts import covering
from ..table import DONE, START_POINT, Table
from .builds import Builds
from .measurements import measured
from .noise import Sample, Smoother

CONFIDENCE = 1.8  # standard errors by which a feasible design keeps within each limit
_N_SIMULATED = 600, 3000  # the newest designs, during a search and at its end
_N_REFINED = 150  # designs that get many builds in one round
# The designs in a local model of a noisy output, the number of models, and a fit's iterations.
_QUICK_MODELS, _FINAL_MODELS = (130, 6, 3), (260, 10, 6)


class Estimator:
    """It estimates the outputs of a table's designs, and keeps its models for the next time.

    Attributes:
        data: The measurements. Each array below has a row for each of their designs.
        means: The estimated outputs. With tolerances, they are means over the builds.
        errors: Their standard errors.
        noise: The standard deviation of one measurement.
        excess: How far each limit is exceeded, with margins for the errors and for the builds.
        shares: Of the builds that meet all limits.
        is_open: Whether the design may be recommended, since it has been estimated with care.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._encoding = problem, Encoding(problem)
        self._cube, outputs = Cube(self._encoding.whole), problem._outputs
        is_stated = (j in outputs.errors for j in range(len(outputs.numeric)))
        self._smoothers = [Smoother(self._cube.unordered, one) for one in is_stated]
        has_tolerances = problem._designs.tolerances.any()
        self.builds = Builds(problem, self._encoding, self._cube) if has_tolerances else None

    def update(self, table: Table, is_final: bool) -> None:
        """The estimates of a search are rougher than the final ones, and take less time."""
        problem, finished = self._problem, table.with_status(DONE, START_POINT)
        self.data = data = measured(problem, table, finished)
        self._X, n = table.X[data.places], len(data.places)
        self.is_buildable = problem._designs.is_buildable(self._X)
        self.is_buildable |= not self.is_buildable.any()
        pooled = data.squares.sum(axis=0) / max((data.counts - 1).sum(), 1)
        self.noise = np.sqrt(pooled) * (problem.noisy | (data.counts > 1))[:, None]
        self.means, self.errors = data.means.copy(), self.noise / np.sqrt(data.counts)[:, None]
        self.is_open, self.shares = np.ones(n, bool), np.ones(n)
        if problem.noisy:
            self._smooth(is_final)
        margins = CONFIDENCE * problem.noisy * problem._outputs.errors_of_excess(self.errors)
        self.excess = self.excess_of(self.means) + margins
        if self.builds is not None:
            self._simulate(table.X[finished[~table.succeeded(finished)]], margins, is_final)

    def front(self) -> Ints:
        return best_rows(self.objectives(self.means), self.excess, self.is_open & self.is_buildable)

    def objectives(self, means: Floats) -> Floats:
        """Minimised."""
        return np.asarray(means[:, : self._problem.n_obj] * self._problem._signs)

    def solutions(self, table: Table, rows: Ints) -> Population:
        """With the estimates in place of the measurements, and their errors as extras."""
        problem, outputs = self._problem, self._problem._outputs
        plain = table.solutions(self.data.places[rows])
        F, G, H = problem._shapes.of_flat(outputs.table_of(self.means[rows]))
        named = dict(named_of(plain))
        named |= {name: self.means[rows, outputs.numeric.index(name)] for name in outputs.limited}
        for j, name in enumerate(outputs.numeric):
            named[f"{name}_se"] = self.errors[rows, j]
        if self.builds is not None:
            named[unused_name("reliability", [*named, *outputs.names])] = self.shares[rows]
        if problem._is_uncertain:
            named[ESTIMATED] = np.ones(len(rows), bool)
        cv = self.excess[rows].clip(0).sum(axis=1)
        return annotated(Population(plain.X, F.copy(), G.copy(), H.copy(), cv), named, None)

    def excess_of(self, means: Floats) -> Floats:
        return self._problem._outputs.excess(means, self._problem._tolerances)

    def _smooth(self, is_final: bool) -> None:
        """Fit local models around the leading designs, until all of those lie in one."""
        problem, data, freedom = self._problem, self.data, self.data.counts - 1
        is_noisy = np.array(data.squares.any(axis=0) | (not freedom.any()))
        is_noisy[list(problem._outputs.errors)] = True
        for name in problem._formulas.functions if problem._formulas else ():
            is_noisy &= np.not_equal(problem._outputs.numeric, name)
        if not is_noisy.any():
            return
        U, n = self._cube.of(self._encoding.points(self._X)), len(self._X)
        size, most, iterations = _FINAL_MODELS if is_final else _QUICK_MODELS
        ranks = np.full(n, size)  # of a design's distance in the model that has estimated it
        for _ in range(most if n > size else 1):
            luck = 1.5 * self.errors[:, : problem.n_obj] * (ranks == size)[:, None]
            F = self.objectives(self.means) + luck
            leading = best_rows(F, self.excess_of(self.means), self.is_buildable)
            if not len(waiting := leading[ranks[leading] > 0.7 * size]):
                break
            Z, is_served = in_unit_box(F[leading]), ranks[leading] <= 0.7 * size
            gaps = _core.least_squared_gaps(Z[~is_served], Z[is_served]) if is_served.any() else 1
            centre = waiting[np.argsort(gaps * data.counts[waiting] ** 0.5, kind="stable")[-1]]
            rows = nearest(U, U[centre], size)
            squares = np.square(U[rows]).sum(axis=1) - 2 * U[rows] @ U[rows].T
            nearness = squares.argsort(axis=1, kind="stable").argsort(axis=1)
            is_nearer = np.arange(len(rows)) < ranks[rows]
            for j in np.flatnonzero(is_noisy):
                columns = data.means[rows, j], data.weights[rows, j], data.squares[rows, j]
                parts = U[rows], nearness, Sample(*columns, freedom[rows]), np.isin(rows, leading)
                found = self._smoothers[j].estimates(*parts, iterations)[:, is_nearer]
                own = rows[is_nearer], j
                self.means[own], self.errors[own], self.noise[own] = found
            ranks[rows[is_nearer]] = np.flatnonzero(is_nearer)
        self.is_open = ranks < size

    def _simulate(self, failed: Floats, margins: Floats, is_final: bool) -> None:
        """A few builds of many designs, and at last many builds of those that lead."""
        builds, X, nominal, errors = self.builds, self._X, self.means.copy(), self.errors.copy()
        assert builds is not None
        known, leading = np.flatnonzero(self.is_open), self.front()
        builds.fit(X[known], nominal[known], X[leading], failed, 12 if is_final else 4)
        newest = np.flatnonzero(self.is_open & self.is_buildable)[-_N_SIMULATED[is_final] :]
        self.excess = np.column_stack([self.excess, np.zeros(len(X))])  # for failing builds

        def simulate(rows: Ints, is_final: bool) -> None:
            outcome = builds.outcome(X[rows], nominal[rows], margins[rows], is_final)
            self.means[rows], more, self.excess[rows], self.shares[rows] = outcome
            self.errors[rows], self.is_open[rows] = np.hypot(errors[rows], more), True

        self.is_open = np.zeros(len(X), bool)
        simulate(np.union1d(newest, leading[-_N_SIMULATED[0] :]), False)
        if not is_final:
            return
        is_rough, self.is_open = self.is_open, np.zeros(len(X), bool)
        spreads = (self.excess[:, :-1] - self.excess_of(nominal) - margins).clip(0)
        # A few builds misjudge the limits a little, so each round asks for more room.
        for room in -0.15, -0.07, 0, 0.07, 0.15, 0.4, 1:
            F, excess = self.objectives(self.means), self.excess.copy()
            excess[:, :-1] += room * spreads * ~self.is_open[:, None]
            rows = best_rows(F, excess, is_rough)
            if len(rows := rows[~self.is_open[rows]]):
                simulate(rows[covering(F[rows], _N_REFINED)], True)


def best_rows(F: Floats, excess: Floats, among: Bools) -> Ints:
    """The rows that are non-dominated among those with the least violation."""
    rows = np.flatnonzero(among) if among.any() else np.arange(len(F))
    violations = excess[rows].clip(0).sum(axis=1)
    rows = rows[violations == violations.min()]
    return np.asarray(rows[is_nondominated(F[rows])])
