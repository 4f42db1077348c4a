"""The volume that points dominate, up to a reference point.

`ref` is one value per objective, or one number for all, in the same signs and units as `F`. Points
that are not better than `ref` in every objective add nothing.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Floats, Maximize, as_points, as_vector, minimised
from .._checks import real, unknown, whole
from .._random import Seed, to_seed

_DEFAULT_SAMPLES = 2**17
_MOST_SAMPLES_FOR_RTOL = 2**30


@dataclass(frozen=True)
class Estimate:
    """A value found by sampling, its standard error, and the number of samples behind it."""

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
    """The exact hypervolume. Higher is better.

    `method="wfg"` is the algorithm of While, Bradstreet and Barone (2012). The time grows
    exponentially with the number of objectives: past about ten, use `hypervolume_estimate`. Ctrl-C
    stops a long call.
    """
    if method not in ("auto", "wfg"):
        raise ValueError(unknown("method", method, ("auto", "wfg")))
    return _core.hypervolume(*_points_and_ref(F, ref, maximize), method == "wfg")


def hypervolume_estimate(
    F: ArrayLike,
    ref: ArrayLike,
    samples: int | None = None,
    seed: Seed = None,
    *,
    rtol: float | None = None,
    maximize: Maximize = False,
) -> Estimate:
    """An unbiased Monte Carlo estimate of the hypervolume, for any number of objectives.

    It draws `samples` samples (131,072 by default), rounded up to a multiple of 32. With `rtol` it
    stops once the standard error is at most that share of the value, and `samples` (2³⁰ by default)
    is only the limit.

    A sample is a ray from `ref`, along which the volume is integrated exactly, at O(m n). The rays
    come from 32 randomly shifted quasi-random sequences, whose spread gives the standard error.
    """
    if samples is None:
        samples = _DEFAULT_SAMPLES if rtol is None else _MOST_SAMPLES_FOR_RTOL
    value, stderr, drawn = _core.hypervolume_estimate(
        *_points_and_ref(F, ref, maximize),
        whole(samples, "samples", most=2**62),
        0.0 if rtol is None else real(rtol, "rtol", 1e-12),
        to_seed(seed),
    )
    return Estimate(value, stderr, drawn)


def _points_and_ref(F: ArrayLike, ref: ArrayLike, maximize: Maximize) -> tuple[Floats, Floats]:
    points = as_points(F, "F", len(as_vector(ref, "ref", 1)))
    vector = as_vector(ref, "ref", points.shape[1])
    if len(vector) != points.shape[1]:
        return points, vector  # the kernel says what is wrong
    return minimised(points, maximize), minimised(vector, maximize)
