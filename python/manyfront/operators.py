"""Variation operators: immutable settings for algorithms, which can also be called on arrays.

Children stay within the bounds, and a variable with equal bounds keeps its value.
"""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, as_floats, as_points
from ._bounds import as_bounds
from ._checks import real
from ._random import Seed, to_seed

__all__ = ["SBX", "PolynomialMutation"]


@dataclass(frozen=True)
class SBX:
    """Simulated binary crossover (Deb and Agrawal 1995), cut off at the bounds.

    A mating crosses with probability `prob`, and then each variable with probability `var_prob`. A
    crossed variable takes the lower or the upper of the two SBX values at random; the others keep
    the first parent's. A greater `eta` keeps children nearer their parents.
    """

    eta: float = 30.0
    prob: float = 1.0
    var_prob: float = 0.5

    def __post_init__(self) -> None:
        real(self.eta, "eta")
        real(self.prob, "prob", 0, 1)
        real(self.var_prob, "var_prob", 0, 1)

    def __call__(self, parents: ArrayLike, bounds: ArrayLike, seed: Seed = None) -> Floats:
        """One child per mating: parents of shape (count, 2, n_var) give (count, n_var)."""
        matings = as_floats(parents, "parents")
        if matings.ndim != 3 or matings.shape[1] != 2:
            raise ValueError(f"parents must have shape (count, 2, n_var), got {matings.shape}")
        rows = matings.reshape(2 * len(matings), matings.shape[2])
        return self._native().apply(rows, _core.Bounds(*as_bounds(bounds).T), to_seed(seed))

    def _native(self) -> _core.Crossover:
        return _core.Sbx(self.eta, self.prob, self.var_prob)


@dataclass(frozen=True)
class PolynomialMutation:
    """Polynomial mutation (Deb and Goyal 1996), cut off at the bounds.

    Each variable mutates with probability `var_prob`, by default 1 / n_var. A greater `eta` makes
    smaller steps.
    """

    eta: float = 20.0
    var_prob: float | None = None

    def __post_init__(self) -> None:
        real(self.eta, "eta")
        if self.var_prob is not None:
            real(self.var_prob, "var_prob", 0, 1)

    def __call__(self, X: ArrayLike, bounds: ArrayLike, seed: Seed = None) -> Floats:
        """A mutated copy of `X`."""
        box = _core.Bounds(*as_bounds(bounds).T)
        return self._native().apply(as_points(X, "X"), box, to_seed(seed))

    def _native(self) -> _core.Mutation:
        return _core.PolynomialMutation(self.eta, self.var_prob)
