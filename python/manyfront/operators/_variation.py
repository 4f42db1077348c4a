"""A crossover and a mutation together, whether they are built in or the user's functions."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, as_floats, as_points
from .._base.bounds import Box, HasBox, as_bounds, compiled_bounds
from .._base.checks import as_int
from .._base.seeds import Seed
from ..sampling import RandomSource, compiled_stream, next_seed
from ._real import PCX, SBX, DifferentialEvolution, PolynomialMutation

Operator: TypeAlias = Callable[[Floats, Floats, "np.random.Generator"], ArrayLike]

# By exact type: a subclass may override __call__, and is then called like any function.
_CROSSOVERS = (SBX, DifferentialEvolution, PCX)


class Variation:
    """Makes children by a crossover and then a mutation.

    Args:
        bounds: A (lower, upper) pair per variable, or an algorithm's `Space`.
        crossover: One from `mf.operators`, or `func(parents, bounds, rng)`, which turns parents of
            shape (count, n_parents, n_var) into (count, n_var) children. It gets two parents,
            unless it has an attribute `n_parents`.
        mutation: One from `mf.operators`, `None`, or `func(X, bounds, rng)`, which returns the
            mutated rows. What functions return is clipped to the bounds.
        rng: The NumPy generator that such functions get, or a seed for one.

    Attributes:
        n_parents: The number of parents in a mating.
        has_target: Whether the first parent should be the solution that the child competes with, as
            in differential evolution.

    Raises:
        TypeError: If an operator is of the wrong kind.

    Examples:
        >>> import manyfront as mf
        >>> vary = mf.operators.Variation([(0, 9)], mf.operators.DifferentialEvolution(), None)
        >>> vary([[0], [1], [2], [4]], parents=[[0, 1, 3, 2], [0, 3, 2, 0]]).tolist()
        [[2.0], [5.0]]
    """

    def __init__(
        self, bounds: Box, crossover: Operator, mutation: Operator | None, rng: Seed = None
    ) -> None:
        self.n_parents = checked_operators(crossover, mutation)
        self.has_target = type(crossover) is DifferentialEvolution
        self._box = as_bounds(bounds.bounds if isinstance(bounds, HasBox) else bounds)
        self._bounds = compiled_bounds(bounds)
        box, k, generator = self._box, self.n_parents, np.random.default_rng(rng)
        self._calls_python = False
        if isinstance(crossover, _CROSSOVERS) and type(crossover) in _CROSSOVERS:
            cross = crossover._native()
        else:
            call, self._calls_python = _checked(crossover, "crossover", box, generator), True
            cross = _core.PythonCrossover(lambda rows: call(rows.reshape(-1, k, len(box))), k)
        if mutation is None or type(mutation) is PolynomialMutation:
            mutate = None if mutation is None else mutation._native()
        else:
            mutate = _core.PythonMutation(_checked(mutation, "mutation", box, generator))
            self._calls_python = True
        self._compiled = _core.Variation(cross, mutate)

    def __call__(self, X: ArrayLike, parents: ArrayLike, seed: RandomSource = None) -> Floats:
        """Make a child for each mating.

        Args:
            X: The designs of a population, a row each.
            parents: Rows of `X`, with the shape (count, n_parents).
            seed: A number, a NumPy generator or a `RandomStream`.

        Returns:
            The children, a row each.

        Raises:
            ValueError: If the shape is wrong, or a parent is missing or outside the bounds.
        """
        rows = np.asarray(parents)
        if rows.size and rows.shape[1:] != (self.n_parents,):
            raise ValueError(f"parents must have shape (count, {self.n_parents}), got {rows.shape}")
        return self._compiled.apply(as_points(X, "X"), rows, self._bounds, compiled_stream(seed))

    def around(self, X: ArrayLike, targets: ArrayLike, seed: RandomSource = None) -> Floats:
        """Make a child for each target, whose other parents are random and different rows.

        Args:
            X: The designs of a population, a row each.
            targets: The row that is each child's first parent.
            seed: A number, a NumPy generator or a `RandomStream`.
        """
        return self._compiled.around(as_points(X, "X"), targets, self._bounds, next_seed(seed))

    def from_designs(self, parents: ArrayLike, seed: RandomSource = None) -> Floats:
        """Make a child from each `n_parents` consecutive designs.

        Args:
            parents: The parents' designs, a row each.
            seed: A number, a NumPy generator or a `RandomStream`.
        """
        return self._compiled.breed(as_points(parents, "parents"), self._bounds, next_seed(seed))


def checked_operators(crossover: Operator, mutation: Operator | None) -> int:
    """The crossover's number of parents."""
    if not _is_function(crossover) or isinstance(crossover, PolynomialMutation):
        raise TypeError(f"crossover must be a crossover or a function, got {crossover!r}")
    if isinstance(mutation, _CROSSOVERS) or not (mutation is None or _is_function(mutation)):
        raise TypeError(f"mutation must be a mutation or a function, got {mutation!r}")
    return as_int(getattr(crossover, "n_parents", 2), "the crossover's n_parents")


def _is_function(value: object) -> bool:
    return callable(value) and not isinstance(value, type)


def _checked(
    operator: Operator, role: str, bounds: Floats, rng: np.random.Generator
) -> Callable[[Floats], Floats]:
    def call(given: Floats) -> Floats:
        children = as_floats(operator(given, bounds, rng), f"the {role}'s result")
        if children.shape != (expected := (len(given), len(bounds))):
            raise ValueError(f"the {role} must return the shape {expected}, got {children.shape}")
        if np.isnan(children).any():
            raise ValueError(f"the {role} returned NaN")
        return np.clip(children, bounds[:, 0], bounds[:, 1])

    return call
