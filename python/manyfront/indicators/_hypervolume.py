"""The hypervolume: the volume that points dominate, bounded by a reference point."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, Ints, Maximize, as_floats, as_points, as_vector, minimised
from .._base.checks import as_float, as_int, unknown
from .._base.labels import directions, like
from .._base.progress import following
from .._base.seeds import Seed, to_seed

_DEFAULT_SAMPLES = 2**17
_MOST_SAMPLES_FOR_RTOL = 2**30


@dataclass(frozen=True)
class HypervolumeEstimate:
    """An estimate of the hypervolume, as `hypervolume_estimate` returns it.

    `float(estimate)` gives its value.

    Attributes:
        value: The estimated hypervolume.
        stderr: Its standard error. About 95% of estimates lie within two standard errors of the
            exact value.
        samples: The number of samples that were drawn.

    Examples:
        >>> import manyfront as mf
        >>> estimate = mf.hypervolume_estimate([[1, 3], [2, 2], [3, 1]], ref=4, seed=1)
        >>> round(float(estimate), 1), estimate.stderr < 0.01, estimate.samples
        (6.0, True, 131072)
    """

    value: float
    stderr: float
    samples: int

    def __float__(self) -> float:
        return self.value


def hypervolume(
    F: ArrayLike,
    ref: ArrayLike,
    maximize: Maximize = False,
    method: Literal["auto", "wfg"] = "auto",
) -> float:
    """The exact hypervolume: the volume that a set dominates, bounded by a reference point.

    Higher is better. It measures both convergence and spread, and needs no true front (Zitzler and
    Thiele 1999). Points that are not better than `ref` in every objective add nothing.

    For n points with 2 or 3 objectives, a sweep takes O(n log n) time. For 4 to 6 objectives, the
    volume is decomposed into boxes (Lacour, Klamroth and Fonseca 2017). For more, it is split
    recursively around pivot points (after Jaszkiewicz 2018). That takes time exponential in the
    number of objectives, so use `hypervolume_estimate` beyond about twelve. A long call shows its
    progress on a terminal, and Ctrl-C stops it.

    Args:
        F: The set to judge, one row per point.
        ref: The reference point, in the same signs and units as `F`, or one number for all
            objectives.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.
        method: "auto" chooses as described above. "wfg" is the slower algorithm of While,
            Bradstreet and Barone (2012).

    Returns:
        The hypervolume, which is 0 for an empty set.

    Raises:
        ValueError: If `F` holds NaN, or `ref` has the wrong length or is not finite. Also if there
            are more than 32 objectives and more than 40 points are better than `ref`.

    Examples:
        >>> import manyfront as mf
        >>> mf.hypervolume([[1, 3], [2, 2], [3, 1]], ref=[4, 4])
        6.0
        >>> mf.hypervolume([[2, 3]], ref=0, maximize=True)
        6.0
    """
    if method not in ("auto", "wfg"):
        raise ValueError(unknown("method", method, ("auto", "wfg")))
    points, vector = _points_and_ref(F, ref, maximize)
    if points.size < 400 or len(vector) < (6 if points.size < 200_000 else 4):  # it will be quick
        return _core.hypervolume(points, vector, method == "wfg")
    progress = _core.Progress()
    with following(progress.share, "Exact hypervolume"):
        return progress.hypervolume(points, vector, method == "wfg")


def hv_contributions(F: ArrayLike, ref: ArrayLike, maximize: Maximize = False) -> Floats:
    """The exclusive hypervolume contribution of each point: the volume that is lost without it.

    A duplicate or dominated point contributes 0. Dominated points still affect the others, because
    they cover part of the volume of a point that is removed. Contributions are not computed as
    differences of two hypervolumes, so a tiny one is as accurate as a large one.

    For 2 and 3 objectives, one sweep finds all contributions. For more, each point's box is
    measured against its neighbouring points, by splitting it around pivots as in `hypervolume`.

    Args:
        F: The points, one per row.
        ref: The reference point, in the same signs and units as `F`, or one number for all
            objectives.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The contribution of each row of `F`.

    Raises:
        ValueError: If `F` or `ref` is not finite, their numbers of objectives differ, or the set
            exceeds the limit that `hypervolume` states.

    Examples:
        >>> import manyfront as mf
        >>> mf.hv_contributions([[1, 4], [2, 2], [4, 1]], ref=5).tolist()
        [1.0, 4.0, 1.0]
    """
    return _core.hv_contributions(*_points_and_ref(F, ref, maximize))


def hv_least_contributor(F: ArrayLike, ref: ArrayLike, maximize: Maximize = False) -> int:
    """Find the point whose removal loses the least hypervolume.

    This is faster than `hv_contributions`, because a contribution is abandoned once it is known not
    to be the least.

    Args:
        F: The points, one per row.
        ref: The reference point, in the same signs and units as `F`, or one number for all
            objectives.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The index of the row with the least contribution. Of several such rows, it is the first.

    Raises:
        ValueError: If `F` is empty, `F` or `ref` is not finite, their numbers of objectives differ,
            or the set exceeds the limit that `hypervolume` states.

    Examples:
        >>> import manyfront as mf
        >>> mf.hv_least_contributor([[1, 4], [2, 2], [4, 1]], ref=[5, 7])
        2
    """
    return _core.hv_least_contributor(*_points_and_ref(F, ref, maximize))


def hv_select(F: ArrayLike, ref: ArrayLike, count: int, maximize: Maximize = False) -> Ints:
    """Choose a subset with a large hypervolume, by greedy subset selection.

    Each step adds the point that increases the hypervolume most. The subset has at least 1 - 1/e,
    or 63%, of the hypervolume of the best subset of its size. A point's gain is recomputed only
    when it could be the largest (Minoux's lazy greedy method).

    Args:
        F: The points, one per row.
        ref: The reference point, in the same signs and units as `F`, or one number for all
            objectives.
        count: The number of points to choose.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The indices of `count` rows, in the order in which they were chosen. Rows that add nothing
        come last.

    Raises:
        ValueError: If `count` exceeds the number of rows, `F` or `ref` is not finite, their numbers
            of objectives differ, or the set exceeds the limit that `hypervolume` states.

    Examples:
        >>> import manyfront as mf
        >>> mf.hv_select([[1, 4], [2, 2], [4, 1]], ref=[5, 7], count=2).tolist()
        [1, 0]
    """
    return _core.hv_select(*_points_and_ref(F, ref, maximize), as_int(count, "count", 0))


def hypervolume_estimate(
    F: ArrayLike,
    ref: ArrayLike,
    samples: int | None = None,
    seed: Seed = None,
    *,
    rtol: float | None = None,
    maximize: Maximize = False,
) -> HypervolumeEstimate:
    """Estimate the hypervolume by quasi-Monte Carlo sampling, for any number of objectives.

    The estimate is unbiased. Each sample is a ray from `ref`, along which the dominated volume is
    integrated exactly, in O(m n) time for n points with m objectives. The rays come from 32
    randomly shifted Sobol' sequences, and the spread between those gives the standard error.

    If the points dominate almost all of their bounding box, as with a very distant `ref`, few rays
    meet the remainder. The standard error is then unreliable.

    Args:
        F: The set to judge, one row per point.
        ref: The reference point, in the same signs and units as `F`, or one number for all
            objectives.
        samples: The number of samples, which is rounded up to a multiple of 32. Powers of two are
            the most efficient. The default is 131,072. With `rtol` it is only an upper limit, whose
            default is 2³⁰.
        seed: A whole number or a NumPy `Generator` that makes the estimate repeatable.
        rtol: If given, sampling stops once the standard error is at most this fraction of the
            value.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The estimated value, its standard error, and the number of samples drawn.

    Raises:
        ValueError: If `F` holds NaN, `ref` has the wrong length or is not finite, or `samples` or
            `rtol` is not positive.

    Examples:
        >>> import manyfront as mf
        >>> F = mf.problems.DTLZ2(n_obj=6).pareto_front(21)
        >>> estimate = mf.hypervolume_estimate(F, ref=1.1, rtol=0.001, seed=1)
        >>> abs(estimate.value / mf.hypervolume(F, ref=1.1) - 1) < 0.01
        True
    """
    if samples is None:
        samples = _DEFAULT_SAMPLES if rtol is None else _MOST_SAMPLES_FOR_RTOL
    value, stderr, drawn = _core.hypervolume_estimate(
        *_points_and_ref(F, ref, maximize),
        as_int(samples, "samples", most=2**62),
        0.0 if rtol is None else as_float(rtol, "rtol", 1e-12),
        to_seed(seed),
    )
    return HypervolumeEstimate(value, stderr, drawn)


def _points_and_ref(F: ArrayLike, ref: ArrayLike, maximize: Maximize) -> tuple[Floats, Floats]:
    if type(F) is not np.ndarray:
        ref, maximize = like(F, ref, "ref"), directions(F, maximize)
    points, vector = as_floats(F, "F"), as_floats(ref, "ref")
    if maximize is False and points.ndim == 2 and vector.ndim == 1:
        return points, vector
    points = as_points(points, "F", len(as_vector(vector, "ref", 1)))
    vector = as_vector(vector, "ref", points.shape[1])
    if len(vector) != points.shape[1]:
        return points, vector  # the kernel reports the mismatch
    return minimised(points, maximize), minimised(vector, maximize)
