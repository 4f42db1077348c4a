"""Evaluated solutions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ._arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False, repr=False)
class Population:
    """Parallel arrays with a row per solution. Index it like an array; `+` joins two.

    Attributes:
        X: The decisions, (N, n_var).
        F: The objectives, (N, n_obj).
        G: The inequality constraints, (N, n_ieq), which hold where G <= 0.
        H: The equality constraints, (N, n_eq), which hold where |H| <= tolerance.
        cv: The sum of all constraints' violations, (N,). It is 0 for a feasible solution.
    """

    X: Floats
    F: Floats
    G: Floats
    H: Floats
    cv: Floats

    @property
    def feasible(self) -> Bools:
        return np.equal(self.cv, 0)

    def __len__(self) -> int:
        return len(self.X)

    def __getitem__(self, rows: int | slice | Sequence[int] | Ints | Bools) -> Population:
        index = [rows] if isinstance(rows, int | np.integer) else rows
        return Population(*(array[index] for array in self._arrays()))

    def __add__(self, other: Population) -> Population:
        pairs = zip(self._arrays(), other._arrays(), strict=True)
        return Population(*(np.concatenate(pair) for pair in pairs))

    def __repr__(self) -> str:
        return (
            f"<Population: {len(self)} solutions ({self.feasible.sum()} feasible), "
            f"{self.X.shape[1]} variables, {self.F.shape[1]} objectives>"
        )

    def _arrays(self) -> tuple[Floats, ...]:
        return self.X, self.F, self.G, self.H, self.cv
