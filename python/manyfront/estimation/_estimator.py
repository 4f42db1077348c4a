"""Pareto estimation: Yan, Giagkiozis and Fleming, GECCO 2015, sections 2.2 and 4.3."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import (
    Bools,
    Floats,
    Maximize,
    as_finite_points,
    as_given_points,
    objective_signs,
    ranges_of,
)
from .._base.bounds import as_bounds, in_widths
from .._base.checks import as_bool, as_float, as_int
from .._base.labels import in_order, labels_of
from .._base.regions import Region, as_predicate
from .._base.seeds import Seed, to_seed
from .._execution.evaluators import evaluate
from ..dominance import is_nondominated
from ..models._inverse import InverseModel, onto_simplex
from ..population import Population
from ..problems import Problem
from ..problems._foreign import as_problem
from ..problems._known import in_rows_of
from ..problems._problem import warn_of
from ._coordinates import Coordinates
from ._surface import Surface


@dataclass(frozen=True, eq=False, repr=False)
class ParetoSample:
    """Estimated designs on a front, as `ParetoEstimator.sample` returns them.

    Each array has one row per design, and `len(sample)` is their number. Objectives are in the
    problem's own signs and units. If the estimator has no function to call, the designs are not
    evaluated, and `population`, `failed`, `infeasible` and `dominated` are `None`.

    Attributes:
        X: The estimated designs.
        targets: The objectives at which the designs aim, interpolated between the known points.
        population: The designs with their evaluated objectives and constraints.
        failed: For each design, whether its evaluation failed.
        infeasible: For each design, whether it was evaluated and violates a constraint.
        dominated: For each design, whether it is feasible but dominated by a known solution or by
            another feasible estimate.

    Examples:
        >>> import numpy as np
        >>> import manyfront as mf
        >>> problem = mf.Problem(lambda x: (x[0], 1 - x[0]), [(0, 1)], n_obj=2)
        >>> known = problem.evaluate(np.linspace(0, 1, 11)[:, None])
        >>> sample = mf.ParetoEstimator(problem).fit(known.X, known.F).sample(50)
        >>> sample
        <ParetoSample: 50 designs, 50 on the front>
        >>> np.allclose(sample.F, sample.targets, atol=0.01)
        True
    """

    X: Floats
    targets: Floats
    population: Population | None = None
    failed: Bools | None = None
    infeasible: Bools | None = None
    dominated: Bools | None = None

    @property
    def F(self) -> Floats | None:
        """The evaluated objectives of the designs, or `None` if they were not evaluated."""
        return None if self.population is None else self.population.F

    @property
    def front(self) -> Population:
        """The estimates that are neither failed, infeasible nor dominated.

        Raises:
            RuntimeError: If the designs were not evaluated.
        """
        flags = [
            rows for rows in (self.failed, self.infeasible, self.dominated) if rows is not None
        ]
        if self.population is None:
            raise RuntimeError("the estimates are not evaluated: the estimator has no function")
        return self.population[~np.any(flags, axis=0)]

    def __len__(self) -> int:
        return len(self.X)

    def __repr__(self) -> str:
        state = "not evaluated" if self.population is None else f"{len(self.front):,} on the front"
        return f"<ParetoSample: {len(self):,} designs, {state}>"


class ParetoEstimator:
    """A model that maps points of a front back to designs, to fill in the front after a run.

    Each new design costs one evaluation, and no further search. Estimates lie about as far from the
    true front as the known solutions do.

    The method follows Yan, Giagkiozis and Fleming (2015). It normalises the objectives, projects
    them radially onto the unit simplex, and fits radial basis functions from there to the decision
    variables. Unlike the paper, it fits a small network around each known design. A single network
    would average distant designs that have similar objectives.

    Args:
        problem: The problem, which gives the bounds, the types of the variables and the directions
            of the objectives. If it has a function, the estimates are evaluated.
        bounds: A (lower, upper) pair for each variable, if there is no problem. Without either,
            estimates stay within the range of the known designs.
        maximize: Whether the objectives are maximised, if there is no problem: one flag for all, or
            one for each.
        smoothing: The regularisation of the networks. With a larger value they follow the
            neighbouring designs less closely. By default it is chosen from 0.1, 1 and 10 by
            leave-one-out cross-validation.

    Raises:
        ValueError: If `bounds` or `maximize` is given together with a problem.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.DTLZ2(n_obj=3, n_var=5)
        >>> result = mf.minimize(problem, "moeadd", generations=50, seed=1)
        >>> sample = mf.ParetoEstimator(problem).fit(result.X, result.F).sample(300)
        >>> true_front = problem.pareto_front(990)
        >>> mf.igd(sample.F, true_front) < mf.igd(result.F, true_front)
        True
    """

    def __init__(
        self,
        problem: Problem | Any = None,
        *,
        bounds: ArrayLike | None = None,
        maximize: Maximize = False,
        smoothing: float | None = None,
    ) -> None:
        problem = None if problem is None else as_problem(problem)
        if problem is not None and (bounds is not None or maximize is not False):
            raise ValueError("the problem has its own bounds and maximize; give one or the other")
        self._problem = problem
        self._coordinates = None if problem is None else Coordinates(problem)
        self._bounds = problem.bounds if problem else None if bounds is None else as_bounds(bounds)
        self._maximize = problem.maximize if problem else maximize
        self._smoothing = None if smoothing is None else as_float(smoothing, "smoothing")
        self._fitted: _Fit | None = None

    def fit(self, X: ArrayLike, F: ArrayLike) -> Self:
        """Fit the model to known solutions, which may come from any optimizer.

        Dominated rows are ignored, and so are rows whose objectives duplicate an earlier row's.

        Args:
            X: Feasible designs, one per row.
            F: Their objectives, one row per design.

        Returns:
            This estimator, so that calls can be chained.

        Raises:
            ValueError: If the shapes do not match, a value is not finite, a design lies outside the
                bounds, or there are fewer than 2 distinct non-dominated rows.
        """
        self._names = self._problem.objectives if self._problem else labels_of(F)
        F = in_order(in_rows_of(X, F, "F"), self._names, "F")
        X = self._problem.encode(X) if self._problem and labels_of(X) else X
        designs, values = as_finite_points(X, "X"), as_finite_points(F, "F")
        if len(designs) != len(values):
            raise ValueError(f"X has {len(designs)} rows, but F has {len(values)}")
        if self._problem is not None and values.shape[1] != self._problem.n_obj:
            raise ValueError(
                f"F has {values.shape[1]} objectives, but the problem has {self._problem.n_obj}"
            )
        if self._bounds is not None:
            _core.require_within(designs, _core.Bounds(*self._bounds.T), "X")
        signs = objective_signs(self._maximize, values.shape[1])
        rows = np.flatnonzero(is_nondominated(values * signs))
        rows = rows[np.sort(np.unique(values[rows], axis=0, return_index=True)[1])]
        if len(rows) < 2:
            raise ValueError(f"fit needs at least 2 distinct non-dominated rows, got {len(rows)}")
        seen = np.column_stack([designs.min(axis=0), designs.max(axis=0)])
        bounds = seen if self._bounds is None else self._bounds
        if self._coordinates is not None:
            designs, bounds = self._coordinates.of(designs), self._coordinates.bounds
        self._fitted = _Fit(designs[rows], values[rows], signs, bounds, self._smoothing)
        return self

    @property
    def error(self) -> float:
        """The leave-one-out error of the fitted model, as a fraction of the variables' ranges.

        Each known design is estimated from all the others. This is the root mean square of the
        differences, over all designs and variables. It is also large if very different designs have
        similar objectives, which need not harm the estimates.

        Raises:
            RuntimeError: If `fit` has not been called.
        """
        model = self._fit().model
        return float(np.sqrt(np.mean(model.errors(model.smoothing) ** 2)))

    @property
    def smoothing(self) -> float:
        """The smoothing of the fitted model, whether it was given or chosen by cross-validation.

        Raises:
            RuntimeError: If `fit` has not been called.
        """
        return self._fit().model.smoothing

    def sample(
        self,
        n_points: int,
        *,
        region: Region | None = None,
        near: ArrayLike | None = None,
        radius: float = 0.1,
        fill_gaps: bool = False,
        seed: Seed = 0,
    ) -> ParetoSample:
        """Estimate designs that are evenly spread over the front, or over a part of it.

        The designs are evaluated if the problem has a function. By default, gaps in the known front
        are taken to be real, and get no designs.

        Args:
            n_points: The number of designs. There are fewer if some are duplicates, as can happen
                with integer variables, or if hardly any of the front lies in the region.
            region: The part of the front to fill. It is either a (lower, upper) pair for each
                objective, or a function that takes objectives as rows and returns True for each row
                that is wanted.
            near: One point or several in objective space, which need not be attainable. The designs
                lie around the nearest point of the front to each.
            radius: The greatest distance from those nearest points, with each objective scaled by
                its range on the front.
            fill_gaps: Whether to aim in all directions, as the paper does, even where no known
                point is near. It cannot be combined with `region` or `near`.
            seed: A whole number or a NumPy `Generator` that determines where the points lie. With
                `None`, each call may give different designs.

        Returns:
            The designs, the objectives at which they aim, and their evaluated values.

        Raises:
            ValueError: If no part of the known front lies in the region, or `fill_gaps` is combined
                with `region` or `near`.
            RuntimeError: If `fit` has not been called.

        Examples:
            >>> import numpy as np
            >>> import manyfront as mf
            >>> problem = mf.Problem(lambda x: (x[0], 1 - x[0]), [(0, 1)], n_obj=2)
            >>> known = problem.evaluate(np.linspace(0, 1, 11)[:, None])
            >>> estimator = mf.ParetoEstimator(problem).fit(known.X, known.F)
            >>> sample = estimator.sample(20, region=[(0.2, 0.4), (0, 1)])
            >>> len(sample), sample.F.min(axis=0).round(1).tolist()
            (20, [0.2, 0.6])
        """
        fit, count = self._fit(), as_int(n_points, "n_points")
        rng, reach = np.random.default_rng(to_seed(seed)), as_float(radius, "radius")
        wanted = None if region is None else as_predicate(region, len(fit.signs))
        accepts = None if wanted is None else lambda Z: wanted(fit.objectives(Z))
        centres = None if near is None else fit.given(in_order(near, self._names, "near"), "near")
        if as_bool(fill_gaps, "fill_gaps") and (region is not None or near is not None):
            raise ValueError("fill_gaps is for the whole front; use predict for targets in a gap")
        if accepts is None and centres is None:
            Z = fit.surface.covering(count, fill_gaps, rng)
        else:
            Z = fit.surface.within(accepts, count, rng, centres, reach)
        if not len(Z):
            raise ValueError("no part of the known front lies in that region")
        X = self._rounded(fit.designs(Z))
        if self._coordinates is not None:
            X, obeys = self._coordinates.obeying(X)
            X, Z = X[obeys], Z[obeys]
        distinct = np.sort(np.unique(X, axis=0, return_index=True)[1])
        return self._evaluated(X[distinct], fit.objectives(Z[distinct]))

    def predict(self, targets: ArrayLike) -> Floats:
        """Estimate a design for each of your own target points, without evaluating it.

        Only the direction of a target from the ideal point of the known front matters, so a target
        need not lie on the front.

        Args:
            targets: The desired objectives, one row per design, or a single point.

        Returns:
            The designs, one per row, within the bounds.

        Raises:
            ValueError: If a target has the wrong length or is not finite.
            RuntimeError: If `fit` has not been called.

        Examples:
            >>> import numpy as np
            >>> import manyfront as mf
            >>> problem = mf.Problem(lambda x: (x[0], 1 - x[0]), [(0, 1)], n_obj=2)
            >>> known = problem.evaluate(np.linspace(0, 1, 11)[:, None])
            >>> estimator = mf.ParetoEstimator(problem).fit(known.X, known.F)
            >>> estimator.predict([0.25, 0.75]).round(2).tolist()
            [[0.25]]
        """
        fit = self._fit()
        targets = in_order(targets, self._names, "targets")
        X = self._rounded(fit.designs(fit.given(targets, "targets")))
        return X if self._coordinates is None else self._coordinates.obeying(X)[0]

    def _fit(self) -> _Fit:
        if self._fitted is None:
            raise RuntimeError("the estimator knows no front yet: call fit(X, F) first")
        return self._fitted

    def _rounded(self, X: Floats) -> Floats:
        return X if self._coordinates is None else self._coordinates.designs(X)

    def _evaluated(self, X: Floats, targets: Floats) -> ParetoSample:
        if self._problem is None or not self._problem._can_evaluate():
            return ParetoSample(X, targets)
        found, _, notes = evaluate(self._problem, X, skip_errors=False)
        warn_of(notes)
        failed = ~found.succeeded
        usable, dominated = ~failed & found.feasible, np.zeros(len(X), dtype=bool)
        rivals = np.vstack([found.F[usable], self._fit().F])
        dominated[usable] = ~is_nondominated(rivals, self._maximize)[: usable.sum()]
        return ParetoSample(found.X, targets, found, failed, ~failed & ~usable, dominated)


class _Fit:
    """The fitted model. Objectives, by equation (2), and variables are scaled to [0, 1]."""

    def __init__(
        self, X: Floats, F: Floats, signs: Floats, bounds: Floats, smoothing: float | None
    ) -> None:
        self.F, self.signs, self.bounds = F, signs, bounds
        halves = F * signs / 2  # halved, so that differences cannot overflow
        self.origin, extent = halves.min(axis=0), ranges_of(halves)
        self.extent, self.units = extent, np.where(extent > 0, extent, np.inf)
        self.widths = bounds[:, 1] - bounds[:, 0]
        scaled = in_widths(X, bounds)
        Z = self.normalised(F)
        self.surface, self.model = Surface(Z), InverseModel(onto_simplex(Z), scaled, smoothing)

    def normalised(self, F: Floats) -> Floats:
        return np.asarray((F * self.signs / 2 - self.origin) / self.units)

    def given(self, points: ArrayLike, name: str) -> Floats:
        """Check and normalise one or several points that the user has given."""
        return self.normalised(as_given_points(points, name, len(self.signs)))

    def objectives(self, Z: Floats) -> Floats:
        return np.asarray(2 * self.signs * (self.origin + Z * self.extent))

    def designs(self, Z: Floats) -> Floats:
        shares = np.clip(self.model(onto_simplex(Z)), 0, 1)
        return np.minimum(self.bounds[:, 0] + shares * self.widths, self.bounds[:, 1])
