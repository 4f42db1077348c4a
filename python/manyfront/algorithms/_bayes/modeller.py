"""Fitting a model to each output, again and again as the data grows."""

import math
from functools import partial
from typing import Any

import numpy as np

from ..._base.arrays import Floats, Ints
from ...dominance import is_nondominated
from .._base import Space
from .acquisition import Limit, Models
from .candidates import Cube
from .data import Data, nearest, outputs_of
from .failures import Failures, adapted
from .output_model import SHIFTS, Effort, Formula, Hyperparameters, OutputModel

_GROWTH = 1.12, 1.45  # of the data, after which the best warping is fitted again, and the others
_MOST_LIMITS = 12  # inequalities with a model of their own
_MOST_OTHERS = 80  # failures in a model, and hints


class Modeller:
    """It remembers the hyperparameters, from which each fit starts.

    Attributes:
        outcomes: The numbers of failures and of successes since the last models.
        errors: The standard deviation of the noise in each of F, G and H, if there is any.
    """

    def __init__(self, space: Space, cube: Cube) -> None:
        self._space, self._cube = space, cube
        self.errors: Floats | None = None
        self._known: dict[str, Hyperparameters] = {}
        self._n_fitted = [0.0, 0.0]  # the data at the last fit of the best warping, and of all
        self._n_rounds, self._caution, self.outcomes = 0, 0.0, [0, 0]

    @property
    def n_models(self) -> int:
        return len(self._known)

    def models(self, data: Data, rows: Ints, front: Ints, rng: np.random.Generator) -> Models:
        """Those of some `rows` of the data, which look for an improvement on the `front`."""
        solutions, space, m = data.solutions, self._space, self._space.n_obj
        U, Y = data.points.take(rows, axis=0), outputs_of(solutions[rows])
        if len(data.hints):
            points, values = np.hsplit(data.hints, [U.shape[1]])
            near = nearest(points, U[0], max(_MOST_OTHERS, 2 * _MOST_OTHERS - len(U)))
            U, Y = np.vstack([U, points[near]]), np.vstack([Y, values[near]])
        Y, effort = _finite(Y), self._effort(data.n_seen, len(rows) < len(data.points))

        def fit(
            name: str, y: Floats, X: Floats = U, shifts: Any = SHIFTS, error: float = 0
        ) -> OutputModel:
            if len(data.hints):
                X, y = X[y == y], y[y == y]
            known = self._known.setdefault(name, Hyperparameters())
            # Without noise, the sharp border of failures would shrink the length scales.
            is_noisy = name == "failure" or (name == "others" and self.errors is not None)
            return OutputModel(X, y, known, effort, self._cube.unordered, is_noisy, shifts, error)

        def model(j: int) -> OutputModel:
            formula = self._cube.formula(j)
            error = 0 if self.errors is None else self.errors[j]
            return Formula(formula, Y[:, j]) if formula else fit(str(j), Y[:, j], error=error)

        models = [model(j) for j in range(m)]
        columns = [j for j, one in enumerate(models) if not one.is_constant] or [0]
        objectives = [models[j] for j in columns]
        # A least value that several designs share, such as a violation of 0, is probably a floor.
        values = np.array([models[j].scaled(solutions.F[:, j]) for j in columns])
        least = values.min(axis=1)
        is_floor = ((values < least[:, None] + 1e-9).sum(axis=1) > 1) & (rng.random() < 0.75)
        reached = values.T.take(front[solutions.cv[front] == 0], axis=0)
        reached = np.where(reached < least + 1e-9, least, reached)
        if self.errors is not None:
            objectives = [one.reinterpolated(U, self._cube.unordered) for one in objectives]
            feasible = data.points[rows[solutions.cv[rows] == 0]]
            reached = np.column_stack([one.median(feasible) for one in objectives])
            reached = reached[is_nondominated(reached)]

        end = m + solutions.G.shape[1]
        counts = (Y[:, m:end] > 0).sum(axis=0)
        violated = m + np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        limits = [Limit(model(j), -np.inf, 0) for j in violated[:_MOST_LIMITS].tolist()]
        if (rest := Y[:, violated[_MOST_LIMITS:]]).size:  # the rarest share one model
            worst = (rest / np.nanmax(np.abs(rest), axis=0)).max(axis=1)
            limits.append(Limit(fit("others", worst), -np.inf, 0))
        for j, most in enumerate(np.full(Y.shape[1] - end, space.tolerance), end):
            limits.append(Limit(model(j), -most, most))

        failures = None
        self._caution, self.outcomes = adapted(self._caution, *self.outcomes), [0, 0]
        # A few searches ignore the failures, which may have been bad luck.
        if len(data.failed) and rng.random() > 6 / (data.n_seen + 40):
            failed = data.failed[nearest(data.failed, U[0], _MOST_OTHERS)]
            border = partial(fit, "failure", shifts=[math.inf])
            failures = Failures.of(U, failed, self._caution, border)
            objectives = [one.believing(failed) for one in objectives]
        return Models(U, objectives, limits, failures, reached, np.where(is_floor, least, -np.inf))

    def _effort(self, n: int, is_local: bool) -> Effort:
        """Fits get rarer and shorter as they get dearer."""
        self._n_rounds += 1
        count = min(max(300 // n, 3 + min(len(self._cube.top), 200) // max(n // 25, 12)), 15)
        if n >= self._n_fitted[1] * _GROWTH[n > 25]:
            self._n_fitted[:] = n, n
            return Effort(count + 1, count)
        if n >= self._n_fitted[0] * _GROWTH[0] or (is_local and self._n_rounds % 3 == 0):
            self._n_fitted[0] = n
            return Effort(2 if is_local else count)
        return Effort()


def _finite(values: Floats) -> Floats:
    """An infinite value of a constraint counts as twice the most extreme of the others."""
    if not (is_infinite := np.isinf(values)).any():
        return values
    reach = np.abs(np.where(np.isfinite(values), values, 0)).max(axis=0).clip(1e-300, 1e300)
    return np.where(is_infinite, 2 * reach * np.sign(values), values)
