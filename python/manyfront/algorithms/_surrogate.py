"""The model of one output of an expensive problem."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from .._base.arrays import Floats
from ..models import GaussianProcess

# A process models log(y + shift), or y itself for an infinite shift. There y is the offset from
# the least value, in units of the median offset.
SHIFTS = (math.inf, 1.0, 0.03)
_FARTHEST = 1e12  # of y

Fit = Literal["nothing", "hyperparameters", "everything"]


@dataclass
class Hyperparameters:
    """The length scales and the noise for each shift, and which shift explains the data best."""

    best: int = 0
    rows: list[Floats] = field(default_factory=list)


class Surrogate:
    """Real outputs have penalties over many decades, so the likelihood chooses among warpings.

    What it fits, it writes into `known`, where the next fit starts.
    """

    def __init__(
        self,
        X: Floats,
        values: Floats,
        known: Hyperparameters,
        fit: Fit,
        shifts: Sequence[float] = SHIFTS,
        **settings: Any,
    ) -> None:
        halves = np.sort(values / 2)
        above = halves[halves > halves[0] + 4 * np.spacing(abs(halves[0]))]
        self.is_constant, self._least = not len(above), halves[0]
        self._unit = max(above[(len(above) - 1) // 2] - halves[0], 1e-300) if len(above) else 1.0
        y = self.scaled(values)

        def fitted(place: int, iterations: int) -> tuple[float, GaussianProcess]:
            shift, row = shifts[place], known.rows[place] if known.rows else None
            start = {} if row is None else {"length_scales": row[:-1], "noise": row[-1]}
            warped = y if shift == math.inf else np.log(y + shift)
            process = GaussianProcess(X, warped, iterations=iterations, **start, **settings)
            # The warping's Jacobian, without the least value: that lies at 0 by construction.
            stretch = 0 if shift == math.inf else warped.sum() - math.log(shift)
            return process.log_posterior - stretch, process

        if fit == "everything" or not known.rows:
            scores, processes = zip(*(fitted(i, 15) for i in range(len(shifts))), strict=True)
            known.best, known.rows = int(np.argmax(scores)), list(map(_row_of, processes))
            self._process: GaussianProcess = processes[known.best]
        else:
            self._process = fitted(known.best, 0 if fit == "nothing" else 5)[1]
            known.rows[known.best] = _row_of(self._process)
        self.origin = -shifts[known.best]

    def scaled(self, values: Floats | float) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray((values / 2 - self._least) / self._unit).clip(-_FARTHEST, _FARTHEST)

    def warped(self, value: float) -> float:
        y = float(self.scaled(value))
        return y if self.origin == -math.inf else math.log(max(y - self.origin, 1e-300))

    def predict(self, X: Floats) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of the warped value."""
        return self._process.predict(X)

    def median(self, X: Floats) -> Floats:
        """Of the scaled value."""
        mean = self.predict(X)[0]
        return mean if self.origin == -math.inf else np.exp(np.minimum(mean, 30)) + self.origin

    def believing(self, X: Floats) -> Surrogate:
        """As if those designs had given their predictions (Ginsbourger et al. 2010)."""
        other = copy.copy(self)
        other._process = self._process.with_points(X, self.predict(X)[0])
        return other


def _row_of(process: GaussianProcess) -> Floats:
    return np.append(process.length_scales, process.noise)
