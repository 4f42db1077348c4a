"""Objectives that are constant but for rounding errors."""

import itertools
from dataclasses import replace

import numpy as np

from .._base.arrays import ROUNDING, Floats
from ..population import Population


class Rounding:
    """Hides those errors from the search, for which they would make bad solutions non-dominated.

    The first population shows which objectives they are. Values that differ by more are left alone.
    """

    def __init__(self, first: Population) -> None:
        self._n_recent = max(20_000, 20 * len(first))
        self._levels = first.F[0]
        self._slack = ROUNDING * np.abs(self._levels)
        is_constant = self._is_near(first.F).all(axis=0) & (first.X[0] != first.X).any()
        self._slack = np.where(is_constant, self._slack, 0)
        self.is_needed = bool(self._slack.any())
        self._true: dict[bytes, Floats] = {}

    def hidden(self, solutions: Population) -> Population:
        return replace(solutions, F=np.where(self._is_near(solutions.F), self._levels, solutions.F))

    def keep(self, solutions: Population) -> None:
        """Remember their true objectives."""
        self._true.update(zip((x.tobytes() for x in solutions.X), solutions.F.copy(), strict=True))

    def shown(self, members: Population) -> Population:
        """With their true objectives."""
        F = np.array(
            [self._true.get(x.tobytes(), f) for x, f in zip(members.X, members.F, strict=True)]
        )
        return replace(
            members, F=np.where(self._is_near(F) & self._is_near(members.F), F, members.F)
        )

    @property
    def is_full(self) -> bool:
        return len(self._true) > 2 * self._n_recent

    def prune(self, members: Population) -> None:
        """Forget the solutions that are neither recent nor among the `members`."""
        present = {
            key: self._true[key] for key in (x.tobytes() for x in members.X) if key in self._true
        }
        recent = itertools.islice(self._true.items(), len(self._true) - self._n_recent, None)
        self._true = dict(recent) | present

    def _is_near(self, F: Floats) -> np.ndarray:
        return np.asarray(np.abs(F / 2 - self._levels / 2) <= self._slack / 2)
