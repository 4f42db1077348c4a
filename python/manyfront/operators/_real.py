"""Crossovers and mutations for real variables. With a `Space`, they also serve the other kinds."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, as_floats, as_points, as_vector
from .._base.bounds import Box, compiled_bounds
from .._base.checks import as_bool, as_float
from ..sampling import RandomSource, compiled_stream, next_seed


class _Crossover(ABC):
    @property
    def n_parents(self) -> int:
        """The number of parents in a mating."""
        return 2

    def __call__(self, parents: ArrayLike, bounds: Box, seed: RandomSource = None) -> Floats:
        """Make one child per mating.

        Args:
            parents: The parents' designs, with the shape (count, n_parents, n_var).
            bounds: A (lower, upper) pair per variable, or an algorithm's `Space`.
            seed: A number, a NumPy generator or a `RandomStream`.

        Returns:
            The children, with the shape (count, n_var).

        Raises:
            ValueError: If the shape is wrong, or a parent lies outside the bounds.
        """
        matings = as_floats(parents, "parents")
        if matings.ndim != 3 or matings.shape[1] != self.n_parents:
            raise ValueError(
                f"parents must have shape (count, {self.n_parents}, n_var), got {matings.shape}"
            )
        rows = matings.reshape(self.n_parents * len(matings), matings.shape[2])
        return self._native().apply(rows, compiled_bounds(bounds), next_seed(seed))

    @abstractmethod
    def _native(self) -> _core.Crossover: ...


@dataclass(frozen=True)
class SBX(_Crossover):
    """Simulated binary crossover (Deb and Agrawal 1995), cut off at the bounds.

    A crossed variable takes the lower or the upper of the two SBX values at random. The other
    variables keep the first parent's values.

    Args:
        eta: The distribution index. A greater one keeps children nearer to their parents.
        prob: The probability that a mating crosses at all.
        var_prob: The probability that each variable is then crossed.

    Examples:
        >>> import manyfront as mf
        >>> children = mf.operators.SBX()([[[0.2, 0.5], [0.8, 0.5]]], [(0, 1), (0, 1)], seed=0)
        >>> children.shape, children[0, 1].item()
        ((1, 2), 0.5)
    """

    eta: float = 30.0
    prob: float = 1.0
    var_prob: float = 0.5

    def __post_init__(self) -> None:
        as_float(self.eta, "eta")
        as_float(self.prob, "prob", 0, 1)
        as_float(self.var_prob, "var_prob", 0, 1)

    def _native(self) -> _core.Crossover:
        return _core.Sbx(self.eta, self.prob, self.var_prob)


@dataclass(frozen=True)
class DifferentialEvolution(_Crossover):
    """Differential evolution (Storn and Price 1997) on the parents (target, base, a, b).

    A crossed variable becomes base + `scale` (a - b), and the others keep the target's value. A
    value past a bound goes halfway from the target's value to that bound.

    Args:
        scale: The scaling factor F.
        rate: The crossover rate CR: the probability that a variable is crossed. One always is.
        from_target: Whether the target is also the base, so that the parents are (target, a, b).

    Examples:
        >>> import manyfront as mf
        >>> mf.operators.DifferentialEvolution(scale=0.5)([[[0], [1], [4], [2]]], [(0, 9)]).tolist()
        [[2.0]]
    """

    scale: float = 0.5
    rate: float = 1.0
    from_target: bool = False

    def __post_init__(self) -> None:
        as_float(self.scale, "scale")
        as_float(self.rate, "rate", 0, 1)
        as_bool(self.from_target, "from_target")

    @property
    def n_parents(self) -> int:
        """The number of parents in a mating."""
        return 3 if self.from_target else 4

    def _native(self) -> _core.Crossover:
        return _core.DifferentialEvolution(self.scale, self.rate, self.from_target)


@dataclass(frozen=True)
class PCX(_Crossover):
    """Parent-centric crossover of three parents (Deb, Anand and Joshi 2002).

    The child is the first parent, moved along the line from the parents' centre and in two random
    directions across it. The steps are normal, and measured in widths of the bounds. A value past a
    bound goes halfway from the first parent's value to that bound.

    Args:
        sigma: The standard deviation of the steps, as a multiple of the first parent's distance
            from the centre (along the line) and of the others' distance from the line (across it).

    Examples:
        >>> import manyfront as mf
        >>> mf.operators.PCX()([[[0.5, 0.5], [0.4, 0.5], [0.5, 0.6]]], [(0, 1)] * 2, seed=0).shape
        (1, 2)
    """

    sigma: float = 0.4

    def __post_init__(self) -> None:
        as_float(self.sigma, "sigma")

    @property
    def n_parents(self) -> int:
        """The number of parents in a mating."""
        return 3

    def _native(self) -> _core.Crossover:
        return _core.Pcx(self.sigma)


@dataclass(frozen=True)
class PolynomialMutation:
    """Polynomial mutation (Deb and Goyal 1996), cut off at the bounds.

    Args:
        eta: The distribution index. A greater one makes smaller steps.
        var_prob: The probability that each variable mutates; by default 1 / n_var. In a run on a
            problem of your own, a permutation counts as one variable, and the default is at most
            1/2.

    Examples:
        >>> import manyfront as mf
        >>> mutate = mf.operators.PolynomialMutation(var_prob=1)
        >>> (mutate([[0.5, 2]], [(0, 1), (2, 2)], seed=0) == [0.5, 2]).tolist()
        [[False, True]]
    """

    eta: float = 20.0
    var_prob: float | None = None

    def __post_init__(self) -> None:
        as_float(self.eta, "eta")
        if self.var_prob is not None:
            as_float(self.var_prob, "var_prob", 0, 1)

    def __call__(self, X: ArrayLike, bounds: Box, seed: RandomSource = None) -> Floats:
        """Mutate designs.

        Args:
            X: The designs, a row each. They are not modified.
            bounds: A (lower, upper) pair per variable, or an algorithm's `Space`.
            seed: A number, a NumPy generator or a `RandomStream`.

        Returns:
            The mutated copies.

        Raises:
            ValueError: If a design lies outside the bounds.
        """
        box = compiled_bounds(bounds)
        return _core.mutate(self._native(), as_points(X, "X"), box, compiled_stream(seed))

    def _native(self) -> _core.Mutation:
        return _core.PolynomialMutation(self.eta, self.var_prob)


def differential_step(
    x: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    scale: float,
    bounds: Box,
    seed: RandomSource = None,
) -> Floats:
    """Move a design by a multiple of the difference between two others.

    A value past a bound goes onto that bound with probability 0.8, and otherwise halfway there,
    because the best designs of real problems often lie exactly on a bound.

    Args:
        x: The design to move.
        a: The design to which the difference points.
        b: The design from which it points.
        scale: The multiple, which may be negative.
        bounds: A (lower, upper) pair per variable, or an algorithm's `Space`.
        seed: A number, a NumPy generator or a `RandomStream`.

    Returns:
        x + scale (a - b), within the bounds.

    Raises:
        ValueError: If a design lies outside the bounds.

    Examples:
        >>> import manyfront as mf
        >>> mf.operators.differential_step([1], [4], [2], 0.5, [(0, 9)]).tolist()
        [2.0]
    """
    designs = as_vector(x, "x", 1), as_vector(a, "a", 1), as_vector(b, "b", 1)
    return _core.differential_step(*designs, scale, compiled_bounds(bounds), compiled_stream(seed))


def multiscale_mutation(x: ArrayLike, bounds: Box, seed: RandomSource = None) -> Floats:
    """Move about two variables of a design, each by a normal step of a random size.

    The size is log-uniform from 0.3% to 100% of the variable's range. Bounds are kept as in
    `differential_step`.

    Args:
        x: The design, which is not modified.
        bounds: A (lower, upper) pair per variable, or an algorithm's `Space`.
        seed: A number, a NumPy generator or a `RandomStream`.

    Returns:
        The mutated copy.

    Raises:
        ValueError: If the design lies outside the bounds.

    Examples:
        >>> import manyfront as mf
        >>> mf.operators.multiscale_mutation([0.5], [(0, 1)], seed=0).tolist() != [0.5]
        True
    """
    return _core.multiscale_mutation(
        as_vector(x, "x", 1), compiled_bounds(bounds), compiled_stream(seed)
    )
