"""The columns of a space, by kind."""

import numpy as np

from ..._base.arrays import Ints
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
