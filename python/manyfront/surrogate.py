"""Predicting the outputs of untried designs, and ranking the variables."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from . import _core
from ._base.arrays import Floats, Ints
from ._base.checks import unknown
from ._base.labels import note
from ._encoding import Encoding
from .algorithms._bayes.candidates import Cube
from .algorithms._bayes.output_model import SHIFTS, Effort, Hyperparameters, OutputModel
from .problems import Problem
from .problems._variables import spans

_MOST_FITTED, _N_FOLDS = 400, 8  # designs in a model, and parts of the cross-validation
_LEAST_DESIGNS, _LEAST_ACCURACY = 5, 0.5


@dataclass(frozen=True, eq=False)
class Prediction:
    """What `Surrogate.predict` returns. `prediction["stress"]` is that of one output, by its name.

    Attributes:
        mean: The expected values, with a row for each design and a column for each objective.
        low: The lower end of each value's 95% interval.
        high: The upper end.

    Examples:
        >>> import manyfront as mf
        >>> result = mf.minimize(mf.problems.FourBarTruss(), max_evals=30, seed=1)
        >>> prediction = result.surrogate().predict([[2, 2, 2, 2]])
        >>> prediction.mean.shape, prediction["volume"].high.shape
        ((1, 2), (1,))
    """

    mean: Floats
    low: Floats
    high: Floats
    _by_name: dict[str, Floats] = field(default_factory=dict, repr=False)

    def __getitem__(self, name: str) -> Prediction:
        if name not in self._by_name:
            raise KeyError(unknown("output", name, self._by_name))
        return Prediction(*self._by_name[name])


class Surrogate:
    """A Gaussian process for each objective and each limited output of a run.

    `Result.surrogate` returns it. Printing it shows the accuracy and the most important variables.
    Of more than 400 designs, each model is fitted to the 400 that cover them best.

    Examples:
        >>> import manyfront as mf
        >>> model = mf.minimize(mf.problems.FourBarTruss(), max_evals=40, seed=1).surrogate()
        >>> model.accuracy()["volume"] > 0.99
        True
        >>> next(iter(model.importance()["volume"]))
        'area1'
    """

    def __init__(self, problem: Problem, X: Floats, outputs: dict[str, Floats]) -> None:
        self._problem, self._encoding = problem, Encoding(problem)
        self._cube = Cube(self._encoding.whole)
        U, self._fits = self._cube.of(*self._encoding.extended(X)), {}
        for name, y in outputs.items():
            is_known = np.isfinite(y) & np.isfinite(U).all(axis=1)
            self._fits[name] = _Fit(
                name, U[is_known], y[is_known], self._cube.unordered, problem.noisy
            )

    def predict(self, designs: Any) -> Prediction:
        """Predict the outputs of designs, with intervals that cross-validation has calibrated.

        For a noisy problem, an interval is that of the true mean, and not of one measurement.

        Args:
            designs: Dicts, a DataFrame or rows of numbers, as `Problem.encode` takes them.

        Returns:
            The means and the 95% intervals, in the outputs' own signs and units.

        Raises:
            ValueError: If a design lies outside the bounds, or lacks a variable.
        """
        X = self._problem._designs.checked(self._problem.encode(designs), "designs")
        U = self._cube.of(*self._encoding.extended(X))
        named = {name: fit.predict(U) for name, fit in self._fits.items()}
        mean, low, high = np.stack([named[name] for name in self._problem.objectives], axis=2)
        return Prediction(mean, low, high, named)

    def accuracy(self) -> dict[str, float]:
        """For each output, the share of its variance that is predicted for designs left out.

        This is the R squared of a cross-validation in eight parts. It is 1 for a perfect model, and
        0 or less for a useless one.
        """
        return {name: fit.accuracy for name, fit in self._fits.items()}

    def importance(self) -> dict[str, dict[str, float]]:
        """For each output, each variable's total share of its variance, with the greatest first.

        These are Sobol's total indices, for variables that are uniform within their bounds. They
        include interactions, so they can add up to more than 1. If an output's `accuracy` is below
        0.5, its dict is empty, and a warning says so.
        """
        if poor := [name for name, fit in self._fits.items() if not fit.is_sound]:
            note(f"the model predicts {', '.join(poor)} badly, so it ranks no variables there")
        return {name: dict(shares) for name, shares in self._shares.items()}

    def __repr__(self) -> str:
        width = max(map(len, ["output", *self._fits])) + 2
        lines = [f"{'output':{width}}accuracy  importance"]
        for name, shares in self._shares.items():
            ranked = ", ".join(f"{key} {share:.2f}" for key, share in list(shares.items())[:8])
            fit = self._fits[name]
            verdict = "it is constant" if fit.is_sound else "too poor a model to rank the variables"
            lines.append(f"{name:{width}}{fit.accuracy:8.2f}  {ranked or verdict}")
        return "\n".join(lines)

    @cached_property
    def _shares(self) -> dict[str, dict[str, float]]:
        """By the estimator of Jansen (1999), on a scrambled Sobol sequence."""
        from scipy.stats import qmc

        space, variables = self._encoding.whole, self._problem.variables
        exponent = int(np.clip(16 - math.log2(len(variables) + 1), 8, 13))
        draws = qmc.Sobol(2 * space.n_var, seed=0).random_base2(exponent)
        A, B = (space.lower + half * (space.upper - space.lower) for half in np.hsplit(draws, 2))
        fits = {name: fit for name, fit in self._fits.items() if fit.is_sound}

        def means(points: Floats) -> dict[str, Floats]:
            U = self._cube.of(self._encoding.points(self._encoding.decisions(points)))
            return {name: fit.predict(U)[0] for name, fit in fits.items()}

        first, found = means(A), {name: dict[str, float]() for name in self._fits}
        for variable, _, span in spans(variables):
            mixed = A.copy()
            mixed[:, span] = B[:, span]
            for name, values in means(mixed).items():
                if (unit := np.ptp(first[name])) > 0:
                    effect = np.square((values - first[name]) / unit).mean() / 2
                    found[name][variable] = min(float(effect / (first[name] / unit).var()), 1)
        return {
            name: dict(sorted(one.items(), key=lambda item: -item[1]))
            for name, one in found.items()
        }


class _Models:
    """A Matérn process, and a squared-exponential one that gives the mean if it is more likely.

    The deviation is always the first one's, since the second is too sure between the designs.
    """

    def __init__(
        self, U: Floats, y: Floats, unordered: Ints, noisy: bool, start: _Models | None
    ) -> None:
        self._known: tuple[Hyperparameters, Hyperparameters] = (
            copy.deepcopy(start._known) if start else (Hyperparameters(), Hyperparameters())
        )
        first, second = self._known
        efforts = [Effort(2)] if start else [Effort(), Effort(25)]
        for effort in efforts:
            self.rough = OutputModel(U, y, first, effort, unordered, noisy)
        for effort in efforts:
            smooth = OutputModel(
                U, y, second, effort, unordered, noisy, [SHIFTS[first.best]], 0, math.inf
            )
        self._best = max(self.rough, smooth, key=lambda one: one.process.log_likelihood())

    def predict(self, U: Floats) -> tuple[Floats, Floats]:
        return self._best.predict(U)[0], self.rough.predict(U)[1]


class _Fit:
    """The model of one output. Each part of the cross-validation fits its own hyperparameters."""

    def __init__(self, name: str, U: Floats, y: Floats, unordered: Ints, noisy: bool) -> None:
        if not noisy or len(U) > _MOST_FITTED:
            U, groups = np.unique(U, axis=0, return_inverse=True)
            y = np.bincount(groups.ravel(), y) / np.bincount(groups.ravel())
        if len(y) < _LEAST_DESIGNS:
            raise ValueError(f"a model needs {_LEAST_DESIGNS} designs with {name!r}, got {len(y)}")
        if len(y) > _MOST_FITTED:
            rows = _core.covering_rows(U, np.zeros(1, np.int64), _MOST_FITTED)
            U, y = U[rows], y[rows]
        self._models = _Models(U, y, unordered, noisy, None)
        folds, self._is_noisy = np.random.default_rng(0).permutation(len(y)) % _N_FOLDS, noisy
        guesses, scores, distances = np.empty((3, len(y)))
        for is_out in (folds == fold for fold in range(min(_N_FOLDS, len(y)))):
            # Many designs hardly change the hyperparameters, so their fit starts from those of all.
            part = _Models(
                U[~is_out], y[~is_out], unordered, noisy, self._models if len(y) > 80 else None
            )
            mean, std = part.predict(U[is_out])
            gaps = np.array([part.rough.warped(value) for value in y[is_out]]) - mean
            guesses[is_out] = part.rough.values(mean)
            scores[is_out] = np.abs(gaps) / np.hypot(std, part.rough.noise)
            distances[is_out] = _core.least_squared_gaps(U[is_out], U[~is_out]) ** 0.5 + 1e-9
        unit = np.ptp(y)
        self.accuracy = (
            float(1 - np.square((guesses - y) / unit).mean() / (y / unit).var()) if unit else 1.0
        )
        self.is_sound = self.accuracy >= _LEAST_ACCURACY
        # An untried design is more like one that stands alone than like one in a cluster.
        shares = np.cumsum(distances[order := scores.argsort()]) / distances.sum()
        width = scores[order[min(shares.searchsorted(0.95 + 0.5 / len(y)), len(y) - 1)]]
        self._width = float(np.clip(width, 1.96 if noisy else 0.7, 6))

    def predict(self, U: Floats) -> Floats:
        """Rows of the means and of the intervals' ends."""
        model, (mean, std) = self._models.rough, self._models.predict(U)
        reach = self._width * (std if self._is_noisy else np.hypot(std, model.noise))
        centres = mean + np.array([[0], [-1], [1]]) * reach
        noise = model.noise * self._is_noisy  # which moves the mean of a warped output
        return (model.values(centres - noise) + model.values(centres + noise)) / 2
