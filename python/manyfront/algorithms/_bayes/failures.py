"""Where evaluations fail."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from .output_model import OutputModel

_MOST_CAUTION, _STEP = 3.0, 0.3  # in standard deviations
_ODDS = 0.2  # of a failure, at which the caution stays as it is


def adapted(caution: float, n_failed: int, n_succeeded: int) -> float:
    """The caution rises with each failure, and falls a little with each success."""
    return min(max(caution + _STEP * (n_failed - _ODDS * n_succeeded), 0.0), _MOST_CAUTION)


class Failures(NamedTuple):
    """A model of the border between the designs that have `succeeded` and those that have `failed`.

    It is fitted to the root of the distance to the other kind, which is positive for a failure.
    Designs keep away from the border by `caution` standard deviations. The objectives' models never
    learn that a failing region gives nothing, so the model's chance counts twice, and the distances
    to the nearest of each kind count too. All of it has less `weight` if failures look random.
    """

    model: OutputModel
    succeeded: Floats
    failed: Floats
    caution: float
    weight: float

    @classmethod
    def of(
        cls, good: Floats, bad: Floats, caution: float, fit: Callable[[Floats, Floats], OutputModel]
    ) -> Failures:
        U = np.vstack([good, bad])
        signs = np.r_[-np.ones(len(good)), np.ones(len(bad))]
        gaps = np.r_[_core.least_squared_gaps(good, bad), _core.least_squared_gaps(bad, good)]
        squares = (U * U).sum(axis=1) - 2 * U @ U.T + np.diag(np.full(len(U), np.inf))
        neighbors = squares.argsort(axis=1, kind="stable")[:, : min(3, len(U) - 1)]
        centred = signs - signs.mean()
        likeness = centred @ centred[neighbors].mean(axis=1) / (centred @ centred)
        weight = float(np.clip((likeness + 3 / len(U)) / 0.15, 0.02, 1))
        return cls(fit(signs * gaps**0.25, U), good, bad, caution * weight, weight)

    def log_chance(self, X: Floats) -> Floats:
        mean, std = self.model.process.predict(X)
        scores = (self.model.warped(0) - mean) / np.hypot(std, 0.04) - self.caution
        good, bad = (_core.least_squared_gaps(X, known) + 1e-18 for known in self[1:3])
        logs = 2 * _core.log_normal_cdf(scores) - np.log1p((good / bad) ** 2)
        return np.asarray(self.weight * logs)
