"""Objectives that are constant but for rounding errors."""

import numpy as np

from .._base.arrays import ROUNDING, Bools, Floats


class Rounding:
    """Hides those errors, which would make bad solutions non-dominated.

    The first solutions show which objectives they are. Values that differ by more are left alone.
    """

    def __init__(self, X: Floats, F: Floats) -> None:
        self._levels = F[0] if len(F) else np.zeros(F.shape[1])
        self._slack = ROUNDING * np.abs(self._levels)
        self._slack *= self._is_near(F).all(axis=0) & (X[:1] != X).any()
        self.is_needed = bool(self._slack.any())

    def hidden(self, F: Floats) -> Floats:
        return np.where(self._is_near(F), self._levels, F)

    def _is_near(self, F: Floats) -> Bools:
        return np.asarray(np.abs(F / 2 - self._levels / 2) <= self._slack / 2)
