"""Evenly spread weight vectors."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, Ints, as_points
from .._base.checks import as_float, as_int
from .._base.sequences import scattered

# Table III of Li, Deb, Zhang and Kwong (2015) for 3, 5, 8, 10 and 15 objectives; lattices of one
# or two layers, and of a similar size, for the others.
_DEFAULT_COUNTS = {2: 100, 3: 91, 4: 120, 5: 210, 6: 132, 7: 112, 8: 156, 9: 210, 10: 275}
_LAYERED_FROM = 6  # objectives
_REPULSION_STEPS = 100
_MOST_REPULSION_WORK = 10**6  # coordinate differences in a step; all steps take under a second


def das_dennis(n_obj: int, divisions: int) -> Floats:
    """Make the simplex lattice of weight vectors (Das and Dennis 1998).

    It holds every weight vector whose values are multiples of 1 / `divisions`.

    Args:
        n_obj: The number of objectives.
        divisions: The number of steps into which each axis is divided.

    Returns:
        An array of `math.comb(divisions + n_obj - 1, n_obj - 1)` weight vectors, one per row, in
        lexicographic order.

    Raises:
        ValueError: If an argument is less than 1, or the result would exceed 10⁸ numbers.

    Examples:
        >>> import manyfront as mf
        >>> mf.weights.das_dennis(2, 4).tolist()
        [[0.0, 1.0], [0.25, 0.75], [0.5, 0.5], [0.75, 0.25], [1.0, 0.0]]
        >>> mf.weights.das_dennis(3, 12).shape
        (91, 3)
    """
    return _core.das_dennis(as_int(n_obj, "n_obj"), as_int(divisions, "divisions"))


def two_layer(n_obj: int, outer: int, inner: int, shrink: float = 0.5) -> Floats:
    """Make two layers of weight vectors: a simplex lattice, and a second one shrunk inside it.

    With many objectives, a lattice of affordable size has all its vectors on the boundary of the
    simplex. The inner layer adds vectors in the interior (Li, Deb, Zhang and Kwong 2015, equation
    5).

    Args:
        n_obj: The number of objectives.
        outer: The number of divisions of the outer lattice, as in `das_dennis`.
        inner: The number of divisions of the inner lattice.
        shrink: The factor, from 0 to 1, by which the inner lattice is scaled towards the centre.

    Returns:
        The vectors of the outer layer followed by those of the inner layer, one per row.

    Raises:
        ValueError: If an argument is out of range, or a layer would exceed 10⁸ numbers.

    Examples:
        >>> import manyfront as mf
        >>> mf.weights.two_layer(2, outer=1, inner=1).tolist()
        [[0.0, 1.0], [1.0, 0.0], [0.25, 0.75], [0.75, 0.25]]
        >>> mf.weights.two_layer(10, outer=3, inner=2).shape
        (275, 10)
    """
    layers = das_dennis(n_obj, as_int(outer, "outer")), das_dennis(n_obj, as_int(inner, "inner"))
    return np.vstack([layers[0], _shrunk(layers[1], as_float(shrink, "shrink", 0, 1))])


def well_spread(n_obj: int, count: int) -> Floats:
    """Make any number of evenly spread weight vectors. Every call gives the same vectors.

    If a simplex lattice has exactly `count` vectors, the result is that lattice. With 6 or more
    objectives, two layers as in `two_layer` are used if they have that size.

    Otherwise, points of a low-discrepancy sequence are spread out by mutual repulsion. Beyond a few
    hundred vectors, the next larger lattice is thinned out instead. With 6 or more objectives,
    where a lattice of that size would have no interior vector, about a fifth of the vectors form an
    inner layer.

    Args:
        n_obj: The number of objectives, at least 2.
        count: The number of weight vectors.

    Returns:
        An array of shape (count, n_obj), whose rows sum to 1.

    Raises:
        ValueError: If `n_obj` is less than 2, `count` is less than 1, or the result would exceed
            10⁸ numbers.

    Examples:
        >>> import manyfront as mf
        >>> mf.weights.well_spread(2, 3).tolist()
        [[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]]
        >>> mf.weights.well_spread(5, 42).shape
        (42, 5)
    """
    n_obj = as_int(n_obj, "n_obj", 2)
    count = as_int(count, "count", 1, _core.MOST_WEIGHT_VALUES // n_obj)
    outer = _divisions_within(n_obj, count)
    spare = count - _lattice_size(n_obj, outer)
    if spare == 0 or n_obj < _LAYERED_FROM or outer >= n_obj or count < 2 * n_obj:
        return _one_layer(n_obj, count)
    inner = _divisions_within(n_obj, spare)
    if 1 <= inner <= outer and _lattice_size(n_obj, inner) == spare:
        return two_layer(n_obj, outer, inner)
    inside = max(count // 5, n_obj)
    return np.vstack([_one_layer(n_obj, count - inside), _shrunk(_one_layer(n_obj, inside), 0.5)])


def default_count(n_obj: int) -> int:
    """The default number of weight vectors, which is also the default population size.

    For 3, 5, 8, 10 and 15 objectives it follows table III of Li, Deb, Zhang and Kwong (2015). For
    other numbers up to 20 it is the size of a lattice with one or two layers. Beyond 20 it is ten
    per objective.

    Args:
        n_obj: The number of objectives, at least 2.

    Returns:
        The number of weight vectors.

    Raises:
        ValueError: If `n_obj` is less than 2.

    Examples:
        >>> import manyfront as mf
        >>> [mf.weights.default_count(n_obj) for n_obj in (2, 3, 5, 10)]
        [100, 91, 210, 275]
    """
    n_obj = as_int(n_obj, "n_obj", 2)
    if n_obj in _DEFAULT_COUNTS:
        return _DEFAULT_COUNTS[n_obj]
    return _lattice_size(n_obj, 2) + n_obj if n_obj <= 20 else 10 * n_obj


def neighbors(weights: ArrayLike, count: int) -> Ints:
    """Find the neighbourhood of each weight vector, as MOEA/D uses it (Zhang and Li 2007).

    It searches a tree, and takes at most O(m N²) time for N vectors with m objectives.

    Args:
        weights: The weight vectors, one per row.
        count: The size of each neighbourhood, including the vector itself.

    Returns:
        An array of shape (N, count). Row i holds i, followed by the indices of the vectors that are
        nearest to vector i, in ascending order of Euclidean distance.

    Raises:
        ValueError: If `count` is less than 1 or exceeds the number of vectors, or `weights` is not
            finite.

    Examples:
        >>> import manyfront as mf
        >>> mf.weights.neighbors([[0, 1], [0.25, 0.75], [1, 0]], 2).tolist()
        [[0, 1], [1, 0], [2, 1]]
    """
    count = as_int(count, "count")
    return _core.nearest_neighbors(as_points(weights, "weights"), count).reshape(-1, count)


def _lattice_size(n_obj: int, divisions: int) -> int:
    return math.comb(divisions + n_obj - 1, divisions)


def _divisions_within(n_obj: int, count: int) -> int:
    """The most divisions whose lattice has at most `count` vectors."""
    if n_obj == 2:
        return count - 1
    divisions = 0
    while _lattice_size(n_obj, divisions + 1) <= count:
        divisions += 1
    return divisions


def _shrunk(weights: Floats, factor: float) -> Floats:
    return np.asarray((1 - factor) / weights.shape[1] + factor * weights)


def _one_layer(n_obj: int, count: int) -> Floats:
    if count < n_obj:  # the centres of disjoint faces, so that no objective is left out
        members = np.arange(n_obj) % count == np.arange(count)[:, None]
        return np.asarray(members / members.sum(axis=1, keepdims=True))
    divisions = _divisions_within(n_obj, count)
    if _lattice_size(n_obj, divisions) == count:
        return das_dennis(n_obj, divisions)
    if count * count * n_obj <= _MOST_REPULSION_WORK:
        return _repelled(n_obj, count).copy()
    finer = das_dennis(n_obj, divisions + 1)
    priority = np.where(finer.max(axis=1) == 1, -1.0, scattered(len(finer), 1)[:, 0])
    return finer[np.sort(np.argsort(priority)[:count])]


@lru_cache(maxsize=32)  # a study needs the same weights in every run
def _repelled(n_obj: int, count: int) -> Floats:
    cuts = np.sort(scattered(count, n_obj - 1), axis=1)
    start = np.diff(cuts, prepend=0, append=1)
    start[:n_obj] = np.eye(n_obj)
    weights = _core.repel_on_simplex(start, _REPULSION_STEPS)
    weights[:n_obj] = np.eye(n_obj)
    return weights
