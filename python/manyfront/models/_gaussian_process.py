"""Gaussian-process regression."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, as_floats, as_points, as_vector
from .._base.checks import as_float, as_int

# The prior, in logarithms: the spreads of the length scales' mean and of each one's offset from it,
# and the median and the spread of the noise.
_SCALE_SPREADS, _QUIET, _NOISY = (1.5, 0.6), (1e-6, 4.0), (1e-2, 2.0)


class GaussianProcess:
    """A model of a function that predicts its value anywhere, and says how sure it is.

    It has a constant mean and a Matérn correlation with a length scale for each variable (Rasmussen
    and Williams 2006). The mean and the variance are those of the greatest likelihood. The length
    scales and the noise are fitted by L-BFGS, under priors that suit points in the unit cube.
    The expected length scale grows with the root of the dimension (Hvarfner et al. 2024).

    For n points, each iteration of the fit costs O(n³), and adding or predicting a point O(n²).

    Args:
        X: The points, one per row. There may be up to 10,000.
        y: The function's value at each point.
        length_scales: Where the fit starts: one number, or one for each variable.
        noise: Where the fit starts: the variance of the noise, as a share of the function's.
        smoothness: That of the Matérn correlation: 1.5, 2.5, or `math.inf` for the squared
            exponential.
        unordered: The columns that number categories. All different categories lie 1 apart.
        noisy: Whether the prior expects noise. Otherwise it expects next to none.
        iterations: The most iterations of the fit. With 0, the given hyperparameters stay.

    Raises:
        ValueError: If the shapes do not match, a value is not finite, or a setting is out of range.

    Examples:
        >>> import numpy as np
        >>> import manyfront as mf
        >>> X = np.linspace(0, 1, 12)[:, None]
        >>> model = mf.models.GaussianProcess(X, np.sin(4 * X[:, 0]))
        >>> mean, std = model.predict([[0.5], [2.0]])
        >>> round(float(mean[0]), 3), bool(std[0] < 0.01 < std[1])
        (0.909, True)
    """

    def __init__(
        self,
        X: ArrayLike,
        y: ArrayLike,
        *,
        length_scales: ArrayLike | None = None,
        noise: float | None = None,
        smoothness: float = 2.5,
        unordered: Sequence[int] = (),
        noisy: bool = False,
        iterations: int = 50,
    ) -> None:
        X = as_points(X, "X")
        self._prior = prior_for(X.shape[1], noisy)
        scales = self._prior[0] if length_scales is None else length_scales
        self._compiled = _core.GaussianProcess(
            X,
            _values(y),
            _positive(as_vector(scales, "length_scales", X.shape[1])),
            self._prior[3] if noise is None else as_float(noise, "noise"),
            smoothness,
            np.asarray(unordered),
            self._prior,
            as_int(iterations, "iterations", 0),
        )

    @property
    def length_scales(self) -> Floats:
        """For each variable, the distance over which the function changes much."""
        return self._compiled.length_scales()

    @property
    def noise(self) -> float:
        """The variance of the noise, as a share of the function's."""
        return self._compiled.noise()

    @property
    def log_likelihood(self) -> float:
        """The logarithm of the marginal likelihood of the values."""
        return self._compiled.log_likelihood()

    @property
    def log_posterior(self) -> float:
        """What the fit maximises: the log-likelihood plus the log-prior, but for a constant."""
        return self._compiled.log_posterior(self._prior)

    def predict(self, X: ArrayLike) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of the noiseless function at each row of `X`."""
        mean, std = self._compiled.predict(as_points(X, "X"))
        return mean, std

    def with_points(self, X: ArrayLike, y: ArrayLike) -> GaussianProcess:
        """A model that also knows the values `y` at the rows of `X`. Nothing is fitted again."""
        larger = copy.copy(self)
        larger._compiled = self._compiled.with_points(as_points(X, "X"), _values(y))
        return larger

    def __len__(self) -> int:
        return self._compiled.size()

    def __repr__(self) -> str:
        return f"<GaussianProcess: {len(self)} points, {len(self.length_scales)} variables>"


def prior_for(n_var: int, noisy: bool) -> tuple[float, ...]:
    """The fields of `CorrelationPrior` in cpp/include/manyfront/gaussian_process.hpp."""
    return (math.sqrt(n_var) / 2, *_SCALE_SPREADS, *(_NOISY if noisy else _QUIET))


def _values(y: ArrayLike) -> Floats:
    if (values := as_floats(y, "y")).ndim != 1:
        raise ValueError(f"y must have one value per point, got the shape {values.shape}")
    return values


def _positive(scales: Floats) -> Floats:
    if not scales.min(initial=1) > 0:
        raise ValueError(f"length_scales must be above 0, got {scales.min()}")
    return scales
