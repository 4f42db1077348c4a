"""Designs whose numbers a person or a spreadsheet has rounded."""

import numpy as np

from .._base.arrays import Bools, Floats
from ._designs import Designs

_MOST_ROUNDING = 0.05  # of a variable's range
_LOST_DIGITS = 2e-7  # as in single precision


def roundings(designs: Designs, X: Floats) -> Floats:
    """How far each number may lie from what it stands for: half the unit of its last digit."""
    sizes, halves = np.abs(X) + 1e-300, np.zeros(X.shape)
    for digits in range(7, 0, -1):
        units = 10.0 ** (np.floor(np.log10(sizes.clip(1e-290))) - digits + 1)
        halves = np.where(np.abs(X / units - np.rint(X / units)) < 1e-7, units / 2, halves)
    halves = np.minimum(np.where(X == 0, 0.5, halves), _MOST_ROUNDING * designs.widths)
    return np.asarray((1.000001 * halves + _LOST_DIGITS * sizes) * designs.is_numeric)


def stand_for(designs: Designs, X: Floats, exact: Floats) -> Bools:
    """Whether each row is the `exact` one but for rounding. Either may be a single row."""
    return np.asarray((np.abs(X - exact) <= roundings(designs, X)).all(axis=-1))
