"""Shapes that several true fronts are made of."""

from collections.abc import Callable

import numpy as np

from ... import _core
from ..._base.arrays import Floats, in_unit_box
from ..._base.sequences import scattered


def on_plane(rays: Floats) -> Floats:
    """Where the rays meet the plane of sum 1."""
    return np.asarray(rays / rays.sum(axis=1, keepdims=True))


def on_sphere(rays: Floats) -> Floats:
    """Where the rays meet the unit sphere."""
    return np.asarray(rays / np.linalg.norm(rays, axis=1, keepdims=True))


def record_lows(curve: Callable[[Floats], Floats], count: int) -> Floats:
    """The values of t in [0, 1] at which the curve is lower than at any smaller t.

    These form the non-dominated pieces of the points (t, curve(t)). They lie on a grid that is fine
    enough to choose `count` of them.
    """
    grid = np.linspace(0, 1, max(2**17, 16 * count) + 1)
    values = curve(grid)
    return np.asarray(grid[np.append(True, values[1:] < np.minimum.accumulate(values)[:-1])])


def at_shares(values: Floats, shares: Floats) -> Floats:
    """The elements at the given fractions, from 0 to 1, of the length of `values`."""
    return np.asarray(values[np.rint(shares * (len(values) - 1)).astype(np.intp)])


def candidates(count: int, dimension: int) -> Floats:
    """Eight times `count` points of the unit cube, to be mapped to a front and `thinned`."""
    return np.column_stack([np.linspace(0, 1, 8 * count), scattered(8 * count, dimension - 1)])


def thinned(F: Floats, count: int) -> Floats:
    """Choose `count` well-spread rows by farthest-point sampling."""
    return F[_core.farthest_points(in_unit_box(F), count)]
