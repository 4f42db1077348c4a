"""Shapes that several true fronts are made of."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._arrays import Floats


def on_plane(rays: Floats) -> Floats:
    """Where the rays meet the plane of sum 1."""
    return np.asarray(rays / rays.sum(axis=1, keepdims=True))


def on_sphere(rays: Floats) -> Floats:
    """Where the rays meet the unit sphere."""
    return np.asarray(rays / np.linalg.norm(rays, axis=1, keepdims=True))


def record_lows(curve: Callable[[Floats], Floats], count: int) -> Floats:
    """The t in [0, 1] at which the curve is lower than anywhere before, on a grid fine enough to
    choose `count` of them. These are the non-dominated pieces of the points (t, curve(t))."""
    grid = np.linspace(0, 1, max(2**17, 16 * count) + 1)
    values = curve(grid)
    return np.asarray(grid[np.append(True, values[1:] < np.minimum.accumulate(values)[:-1])])


def at_shares(values: Floats, shares: Floats) -> Floats:
    """The elements that lie those shares of the way through `values`."""
    return np.asarray(values[np.rint(shares * (len(values) - 1)).astype(np.intp)])
