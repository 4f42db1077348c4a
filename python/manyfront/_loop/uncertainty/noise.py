"""The true means of a noisy output, from its repeats and from a Gaussian process."""

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats, Ints
from ...models._gaussian_process import prior_for

_ERROR_FACTOR = 1.25  # for the uncertainty of the hyperparameters
_POOLED = 4  # degrees of freedom that the pooled variance has in each local one


class Sample(NamedTuple):
    """The `Measurements` of one output at some designs. `freedom` is each one's repeats."""

    means: Floats
    weights: Floats
    squares: Floats
    freedom: Ints


class Smoother:
    """Stochastic kriging (Ankenman, Nelson and Staum 2010) for one output.

    A measured mean is a smooth function, plus the design's own offset, plus noise. Repeats tell the
    noise from the offsets. The greater those are, as on a rugged problem, the more a design's
    estimate rests on its own repeats. Each fit starts from the hyperparameters of the last.
    """

    def __init__(self, unordered: Ints, has_stated_errors: bool) -> None:
        self._unordered, self._is_stated = unordered, has_stated_errors
        self._last: tuple[Floats, float, float] | None = None

    def estimates(
        self, U: Floats, nearness: Ints, sample: Sample, is_leading: Bools, iterations: int
    ) -> Floats:
        """Rows of the estimates at the points `U`, their errors, and the noise of one measurement.

        `nearness` ranks all points by their distance from each. The fit serves those that lead.
        """
        y, weights, squares, freedom = sample
        variance = squares.sum() / max(freedom.sum(), 1)
        variance = max(variance * (freedom.sum() > 4), 1) if self._is_stated else variance
        noise = np.sqrt(variance * (freedom + 1) / weights)
        found = np.array([y, np.sqrt(variance / weights), noise])
        # Values far from those of the leading designs would spoil the model near them.
        gaps = np.abs(y - y.clip(y[is_leading].min(), y[is_leading].max()))
        reach = max(2 * np.ptp(y[is_leading]), 3 * np.median(gaps), 6 * np.median(noise))
        if len(rows := np.flatnonzero(gaps <= reach)) < 3 or not (variance or np.ptp(y[rows])):
            return found
        near = Sample(y[rows], weights[rows], squares[rows], freedom[rows])
        fitted = self._smoothed(U[rows], nearness[np.ix_(rows, rows)], near, variance, iterations)
        found[:, rows] = fitted
        return found

    def _smoothed(
        self, U: Floats, nearness: Ints, sample: Sample, variance: float, iterations: int
    ) -> Floats:
        y, weights, squares, freedom = sample
        prior, n_free = prior_for(U.shape[1], True), freedom.sum() * (variance > 0)
        prior = (*prior[:3], *((1e-3, 3.0) if variance else prior[3:]))
        spread = float(y.var() + variance / np.median(weights))
        scales, nugget, signal = self._last or (np.full(U.shape[1], prior[0]), prior[3], 1.0)
        count = iterations if self._last else 25

        def fit(errors: Floats, count: int) -> tuple[Floats, Floats, float]:
            nonlocal scales, nugget, signal
            settings = scales, nugget, 2.5, self._unordered, prior, count
            process = _core.GaussianProcess(U, y, *settings, errors, signal * spread)
            scales, nugget = process.length_scales(), process.noise()
            signal = process.deviation() ** 2 / spread
            gaps, variances = process.leave_one_out()
            return gaps, variances, nugget * signal * spread

        gaps, variances, offsets = fit(variance / weights, count)
        self._last = scales, nugget, min(signal, 1e3)
        if not self._is_stated:
            # What the model leaves unexplained is noise, as far as the repeats allow that.
            most = variance * math.expm1(1.4 / n_free**0.5 + 1.8 / n_free) if n_free else math.inf
            variance, nugget = variance + min(offsets, most), nugget * max(1 - most / offsets, 0.02)
        local = np.full(len(y), variance)
        if not self._is_stated:
            residuals = squares + variance * (gaps**2 / variances)
            local = _local_variances(residuals, freedom + 1, variance, nearness, y - gaps)
        gaps, variances, _ = fit(errors := local / weights, min(count, 4))
        shrinking = errors / variances  # the share of an estimate that comes from other designs
        # Offsets up to this size could go unnoticed.
        unseen = np.sqrt(2 / (weights @ weights) + 2 / (n_free + 30) / weights.max() ** 2)
        uncertainty = errors * (1 - shrinking) + 0.2 * shrinking**2 * local * unseen
        noise = np.sqrt(errors * (freedom + 1))
        return np.array([y - shrinking * gaps, _ERROR_FACTOR * np.sqrt(uncertainty.clip(0)), noise])


def _local_variances(
    squares: Floats, freedom: Ints, pooled: float, nearness: Ints, levels: Floats
) -> Floats:
    """Each design's variance, pooled over neighbours in the variables or in the output's level.

    Of several neighbourhoods it takes that which predicts a design's squares best without them.
    """
    n, ranks = len(squares), levels.argsort().argsort()
    pooled = max(squares.sum() / freedom.sum(), 0.5 * pooled)
    best, least = np.full(n, pooled), freedom.sum() * math.log(pooled) + squares.sum() / pooled - 4
    for distances in nearness, 2 * np.abs(ranks - ranks[:, None]):
        for size in n / 3, n / 10, n / 30:
            sums, counts = np.array([squares, freedom]) @ (distances <= size).T
            sums, counts = sums + _POOLED * pooled, counts + _POOLED
            others = (sums - squares).clip(_POOLED * pooled) / (counts - freedom)
            if (loss := freedom @ np.log(others) + (squares / others).sum()) < least:
                best, least = sums / counts, loss
    # Many repeats show a design's own variance, which outliers may have raised.
    return np.asarray(np.maximum(best, (squares + 30 * best) / (freedom + 30)))
