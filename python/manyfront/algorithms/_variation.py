"""The settings of algorithms that make children by crossover and mutation."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..operators import SBX, PolynomialMutation, Variation
from ..operators._variation import Operator, checked_operators
from ._base import Algorithm, Space


@dataclass(frozen=True, kw_only=True, eq=False)
class GeneticAlgorithm(Algorithm):
    """The base of algorithms that make children by crossover and mutation.

    Args:
        crossover: One from `mf.operators`, or `func(parents, bounds, rng)`, which turns parents of
            shape (count, n_parents, n_var) into (count, n_var) children. It gets two parents,
            unless it has an attribute `n_parents`.
        mutation: One from `mf.operators`, `None`, or `func(X, bounds, rng)`, which returns the
            mutated rows. What functions return is clipped to the bounds. With `None`, only
            integers, choices and permutations mutate.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA2(crossover=mf.operators.SBX(eta=15), mutation=None)
        >>> isinstance(algorithm, mf.algorithms.GeneticAlgorithm)
        True
    """

    crossover: Operator = field(default_factory=SBX)
    mutation: Operator | None = field(default_factory=PolynomialMutation)

    def __post_init__(self) -> None:
        super().__post_init__()
        checked_operators(self.crossover, self.mutation)

    def make_variation(self, space: Space, rng: np.random.Generator) -> Variation:
        """The operators for a run in a `space`. Those that are functions draw from `rng`."""
        return Variation(space, self.crossover, self.mutation, rng)

    def _mutates_choices(self) -> bool:
        return self.mutation is None or type(self.mutation) is PolynomialMutation
