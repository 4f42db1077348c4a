"""The settings that the cross-entropy method and MACE share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ..._base.arrays import Floats, as_floats, frozen
from ..._base.checks import as_bool, as_float
from ...models import CrossEntropyModel
from ...sampling import truncated_normal
from .._base import Algorithm, Space

_WIDTHS_PER_DEVIATION = 10.0  # C, which makes the first distributions almost uniform
_LEAST_ELITE = 4  # fewer would give so small a deviation that the search stops at once


@dataclass(frozen=True, kw_only=True, eq=False)
class CrossEntropyAlgorithm(Algorithm):
    """The base of algorithms that fit truncated normal distributions to its best solutions.

    The defaults are Table III of Giagkiozis, Purshouse and Fleming (2012).

    Args:
        rho: The share of the population to which a distribution is fitted; at least 4 solutions.
        alpha: The weight of a new estimate in the mean.
        beta: The weight of the first estimate in the deviation, which then fades by (27).
        q: The greater it is, the slower that weight fades.
        recursive: Whether an estimate is blended with the smoothed value before it, as in (26).
            `False` blends it with the estimate before it, as printed in Algorithm 1.
        mean: Where good designs are expected: one number, or one per variable. For a variable with
            `log=True`, this and `std` refer to its natural logarithm.
        std: How far from `mean` they are expected: one number, or one per variable. The default is
            ten times the width of the bounds, or a tenth of that width if `mean` is given.

    Examples:
        >>> import manyfront as mf
        >>> mf.algorithms.MACE(rho=0.2).elite_size(100)
        20
    """

    rho: float = 0.1
    alpha: float = 0.9
    beta: float = 0.9
    q: float = 7.0
    recursive: bool = True
    mean: ArrayLike | None = None
    std: ArrayLike | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("rho", "alpha", "beta"):
            as_float(getattr(self, name), name, 0, 1)
        as_float(self.q, "q")
        as_bool(self.recursive, "recursive")
        for name, least in (("mean", -np.inf), ("std", 0)):
            if (given := getattr(self, name)) is None:
                continue
            values = as_floats(given, name)
            if values.ndim > 1 or not (np.isfinite(values) & (values >= least)).all():
                kind = "finite" if name == "mean" else "finite, non-negative"
                raise ValueError(f"{name} must be one {kind} number, or one per variable")
            self._set(name, frozen(values))

    def population_size(self, space: Space) -> int:
        self._deviations(space)
        self._prior_mean(space)
        return super().population_size(space)

    def initial(self, space: Space, count: int, rng: np.random.Generator) -> Floats:
        mean = self._prior_mean(space)
        means = space.sample(count, rng) if mean is None else np.tile(mean, (count, 1))
        return truncated_normal(means, self._deviations(space), space.lower, space.upper, seed=rng)

    def elite_size(self, size: int) -> int:
        """How many solutions a distribution is fitted to, in a population of that `size`."""
        return min(max(round(self.rho * size), _LEAST_ELITE), size)

    def make_model(self, space: Space, centres: Floats) -> CrossEntropyModel:
        """A distribution over the `space` around each row of `centres`, unless `mean` is given."""
        mean = self._prior_mean(space)
        return CrossEntropyModel(
            space.bounds,
            mean=centres if mean is None else np.tile(mean, (len(centres), 1)),
            std=self._deviations(space),
            alpha=self.alpha,
            beta=self.beta,
            q=self.q,
            recursive=self.recursive,
        )

    def _prior_mean(self, space: Space) -> Floats | None:
        if self.mean is None:
            return None
        mean = _per_variable(self.mean, "mean", space)
        _core.require_within(mean[None], space._compiled, "mean")
        return mean

    def _deviations(self, space: Space) -> Floats:
        if self.std is not None:
            return _per_variable(self.std, "std", space)
        widths = np.minimum(space.upper - space.lower, 1e307)
        return np.asarray(widths * (_WIDTHS_PER_DEVIATION if self.mean is None else 0.1))


def _per_variable(values: ArrayLike, name: str, space: Space) -> Floats:
    vector = as_floats(values, name)
    if vector.ndim and len(vector) != space.n_var:
        raise ValueError(f"{name} has {len(vector)} values, but there are {space.n_var} variables")
    return np.full(space.n_var, vector)
