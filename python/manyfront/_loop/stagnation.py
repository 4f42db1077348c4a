"""Telling when a search has stopped improving."""

import numpy as np

from .._base.arrays import Floats, Ints, in_unit_box
from ..population import Population
from ..scalarize import chebyshev
from ..weights import generalized, well_spread

_TOLERANCE = 1e-3


class Stagnation:
    """Progress is a fall by a thousandth: of the least violation, of one objective, or else of the
    R2 indicator, the mean over many directions of the best Chebyshev value so far."""

    def __init__(self, n_obj: int) -> None:
        self.last_progress, self.last_observed = 0, -1
        self._weights = np.ones((1, 1))
        if n_obj > 1:
            self._weights = generalized(well_spread(n_obj, max(100, 20 * n_obj)) + 0.01)
        self._record: Floats = np.empty((0, n_obj))
        self._cv = np.inf

    def observe(self, generation: int, population: Population) -> None:
        self.last_observed, cv = generation, population.cv.min()
        F = population.F[population.cv == cv]
        if cv < self._cv * (1 - _TOLERANCE) or not len(self._record):
            self._cv, self._record, self.last_progress = cv, F, generation
        elif cv == 0:
            both = np.vstack([self._record, F])
            best = np.unique(chebyshev(in_unit_box(both), self._weights).argmin(axis=0))
            if self._improves(both, best):
                self._record, self.last_progress = both[best], generation

    def _improves(self, both: Floats, best: Ints) -> bool:
        known = len(self._record)
        if both.shape[1] == 1:
            return bool(both.min() < self._record.min() - _TOLERANCE * abs(self._record.min()))
        # Measured among the old record and the new, so that stragglers do not set the scale.
        values = chebyshev(in_unit_box(np.vstack([self._record, both[best]])), self._weights)
        return bool(
            values.min(axis=0).mean() < values[:known].min(axis=0).mean() * (1 - _TOLERANCE)
        )
