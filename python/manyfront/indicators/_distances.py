"""Indicators made of distances between points. Sets must be finite and not empty."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Maximize, as_points, minimised


def igd(F: ArrayLike, reference: ArrayLike) -> float:
    """Inverted generational distance: the mean distance from a reference point to the nearest row
    of `F`. Lower is better."""
    return _core.igd(as_points(F, "F"), as_points(reference, "reference"))


def igd_plus(F: ArrayLike, reference: ArrayLike, maximize: Maximize = False) -> float:
    """IGD+ (Ishibuchi, Masuda, Tanigaki and Nojima 2015): as `igd`, but a distance counts only the
    objectives in which the row of `F` is worse than the reference point."""
    points, targets = as_points(F, "F"), as_points(reference, "reference")
    return _core.igd_plus(minimised(points, maximize), minimised(targets, maximize))


def gd(F: ArrayLike, reference: ArrayLike) -> float:
    """Generational distance: the mean distance from a row of `F` to the nearest reference point.
    Lower is better."""
    return _core.gd(as_points(F, "F"), as_points(reference, "reference"))
