"""The model of one output of an expensive problem."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ...models._gaussian_process import prior_for

# A process models y, the offset from the least value in units of the median offset. With a finite
# shift it models log(y + shift). With a negative one, it does that from the greatest value down.
SHIFTS = (math.inf, 1.0, 0.03, -0.03)
_MIRROR_COST = 6  # in the log posterior: that warping blurs the best values, so it needs evidence
_FARTHEST = 1e12  # of y
_BEND = 8  # the least shift, in standard deviations of the noise


class Effort(NamedTuple):
    """The iterations of a fit, for the warping that was best so far and for the others."""

    best: int = 0
    others: int | None = None  # they are not tried


@dataclass
class Hyperparameters:
    """The length scales, noise and signal for each shift, and which explains the data best."""

    best: int = 0
    rows: dict[int, tuple[Floats, float, float]] = field(default_factory=dict)


class OutputModel:
    """Real outputs span many decades, so the likelihood chooses among warpings.

    What it fits, it writes into `known`, where the next fit starts. If the standard
    deviation of the values' `error` is known, no warping bends within the reach of that.

    Attributes:
        error: That deviation, in the unit of the scaled values.
    """

    error = 0.0

    def __init__(
        self,
        X: Floats,
        values: Floats,
        known: Hyperparameters,
        effort: Effort,
        unordered: Ints,
        noisy: bool,
        shifts: Sequence[float] = SHIFTS,
        error: float = 0.0,
        smoothness: float = 2.5,
    ) -> None:
        self._set_scale(values)
        prior, error = prior_for(X.shape[1], noisy), min(error / 2 / self._unit, _FARTHEST)
        if error:  # noisy values say little of the length scales, and short ones would chase them
            self.error, prior = error, (3 * prior[0], 0.5, *prior[2:])
        y = self.scaled(values)
        self._top = top = float(y.max())
        effort = effort if known.rows else Effort(15, 15)
        tried = [known.best] if effort.others is None else range(len(shifts))

        def fitted(place: int) -> tuple[float, int, _core.GaussianProcess, float]:
            shift = shifts[place]
            if shift < 0:  # relative to the median depth below the top
                shift *= max(np.median(top - y[y < top]), 1e-12 * top) if top else 1
            shift = math.copysign(max(abs(shift), _BEND * error), shift)
            warped = y if shift == math.inf else np.log(y + shift if shift > 0 else top - y - shift)
            first = np.full(X.shape[1], prior[0]), prior[3], 1.0
            scales, noise, signal = known.rows.get(place, first)
            count = effort.best if place == known.best else effort.others or 0
            signed, spread = -warped if shift < 0 else warped, 1.0
            settings: tuple[Any, ...] = scales, noise, smoothness, unordered, prior, count
            if error:
                errors = (error * np.exp(-warped * (shift < math.inf))) ** 2
                settings += errors, signal * (spread := warped.var() + errors.mean())
            process = _core.GaussianProcess(X, signed, *settings)
            signal = min(process.deviation() ** 2 / spread, 1e3) if error else 1
            known.rows[place] = process.length_scales(), process.noise(), signal
            if len(tried) == 1:
                return 0, place, process, shift
            # The warping's Jacobian, without the end: that lies at 0 by construction.
            stretch = 0 if shift == math.inf else warped.sum() - math.log(abs(shift))
            stretch += _MIRROR_COST * (shift < 0)
            return process.log_posterior(prior) - stretch, place, process, shift

        _, known.best, self.process, self._shift = max(map(fitted, tried), key=lambda one: one[0])
        self.is_mirrored = self._shift < 0
        self.origin = -math.inf if self.is_mirrored else -self._shift

    def _set_scale(self, values: Floats) -> None:
        halves = np.sort(values / 2)
        least = float(halves[0])
        first = halves.searchsorted(least + 4 * math.ulp(least), "right")
        self.is_constant, self._least = first == len(halves), least
        median = halves[(first + len(halves) - 1) // 2] if first < len(halves) else least + 1
        self._unit = max(float(median) - least, 1e-300)

    @property
    def noise(self) -> float:
        """The standard deviation of what the model leaves unexplained in a warped value."""
        return math.sqrt(self.process.noise()) * self.process.deviation()

    def predict(self, X: Floats) -> Floats:
        """A row of the warped means, and one of their deviations."""
        return self.process.predict(X)

    def slopes(self, X: Floats) -> Floats:
        """The gradient of the warped mean at each row."""
        return self.process.slopes(X)

    def scaled(self, values: Floats) -> Floats:
        offsets, most = values / 2 - self._least, min(_FARTHEST * self._unit, 1e308)
        return np.minimum(np.maximum(offsets, -most), most) / self._unit

    def warped(self, value: float) -> float:
        y = min(max((value / 2 - self._least) / self._unit, -_FARTHEST), _FARTHEST)
        if self.is_mirrored:
            return -math.log(max(self._top - y - self._shift, 1e-300))
        return y if self._shift == math.inf else math.log(max(y + self._shift, 1e-300))

    def unwarped(self, warped: Floats) -> Floats:
        """The scaled values."""
        if self.is_mirrored:
            return np.asarray(self._top - self._shift - np.exp(np.minimum(-warped, 30)))
        return warped if self._shift == math.inf else np.exp(np.minimum(warped, 30)) - self._shift

    def values(self, warped: Floats) -> Floats:
        """In the output's own units."""
        return 2 * (self._least + self.unwarped(warped) * self._unit * (not self.is_constant))

    def median(self, X: Floats) -> Floats:
        """Of the scaled value."""
        return self.unwarped(self.predict(X)[0])

    def reinterpolated(self, X: Floats, unordered: Ints) -> OutputModel:
        """As if the designs `X` had given their predictions without noise (Forrester et al. 2006).

        Uncertainty that a candidate shares with the designs so far promises no improvement on them.
        """
        other, old = copy.copy(self), self.process
        settings = old.length_scales(), 1e-6, 2.5, unordered, prior_for(1, False), 0
        errors = np.zeros(len(X)), old.deviation() ** 2
        other.process = _core.GaussianProcess(X, old.predict(X)[0], *settings, *errors)
        return other

    def believing(self, X: Floats) -> OutputModel:
        """As if those designs had given their predictions (Ginsbourger et al. 2010)."""
        other = copy.copy(self)
        other.process = self.process.with_points(X, self.process.predict(X)[0])
        return other


class Formula(OutputModel):
    """An output that is known exactly. Where its formula gives NaN, it counts as very poor."""

    def __init__(self, formula: Callable[[Floats], Floats], values: Floats) -> None:
        self._set_scale(values[values == values])
        self._formula, self._shift, self.origin = formula, math.inf, -math.inf
        self.is_mirrored = False

    def predict(self, X: Floats) -> Floats:
        means = self.scaled(np.nan_to_num(self._formula(X), nan=np.inf))
        return np.array([means, np.zeros(len(X))])

    def slopes(self, X: Floats) -> Floats:
        """By differences at the first row alone, since each variable costs a call."""
        steps = np.where(X[0] % 1 > 0.5, -1e-4, 1e-4) - 2e-4 * (X[0] == 1)
        values = self.predict(np.vstack([X[:1], X[0] + np.diag(steps)]))[0]
        return np.tile((values[1:] - values[0]) / steps, (len(X), 1))

    def believing(self, X: Floats) -> OutputModel:
        return self

    def reinterpolated(self, X: Floats, unordered: Ints) -> OutputModel:
        return self
