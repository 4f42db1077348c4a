"""The columns of a space, by kind."""

import numpy as np

from ..._base.arrays import Floats, Ints
from .._base import CHOICE, INTEGER, REAL, Space

_LEAST_BITS = 10


def kinds_of(space: Space) -> set[int]:
    return {kind for kind, *_ in space.layout} or {REAL}


def free_reals(space: Space) -> Ints:
    is_real = np.full(space.n_var, not space.layout)
    is_real[[first for kind, first, *_ in space.layout if kind == REAL]] = True
    return np.flatnonzero(is_real & (space.upper > space.lower))


def many_bits(space: Space) -> Ints:
    """The variables with two values, or none if there are only a few."""
    two_valued = (one for one in space.layout if one[0] in (INTEGER, CHOICE) and one[3] == 2)
    bits = [one[1] for one in two_valued]
    return np.array(bits if len(bits) >= _LEAST_BITS else [], dtype=np.int64)


def ordered_columns(space: Space) -> tuple[Ints, Floats]:
    """The free reals and integers, and the share of its range that each integer's step is."""
    cells = np.full(space.n_var, np.nan if space.layout else 0.0)
    for kind, first, _, levels in space.layout:
        cells[first] = 0 if kind == REAL else 1 / levels if kind == INTEGER else np.nan
    columns = np.flatnonzero((cells < 1) & (space.upper > space.lower))
    return columns, cells[columns]


class UnitBox:
    """Some `columns` of the designs, each scaled from 0 to 1."""

    def __init__(self, space: Space, columns: Ints) -> None:
        self.columns, (self._lower, self._upper) = columns, space.bounds[columns].T

    def __len__(self) -> int:
        return len(self.columns)

    def of(self, X: Floats) -> Floats:
        return np.asarray(
            (X.take(self.columns, axis=1) - self._lower) / (self._upper - self._lower)
        )

    def put(self, U: Floats, X: Floats) -> Floats:
        """Write the points `U`, clipped to the box, into the designs `X`, and return those."""
        values = self._lower + U * (self._upper - self._lower)
        X[:, self.columns] = np.minimum(np.maximum(values, self._lower), self._upper)
        return X

    def move(self, steps: Floats, X: Floats) -> Floats:
        """The same for `steps` from the designs. A step of 0 keeps a value exactly."""
        values = X.take(self.columns, axis=1) + steps * (self._upper - self._lower)
        X[:, self.columns] = values.clip(self._lower, self._upper)
        return X
