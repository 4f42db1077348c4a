"""Algorithms that update their population child by child, in C++."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from .. import _core
from .._arrays import Floats
from .._checks import whole
from ..population import Population
from ._base import Algorithm, Search

State = TypeVar("State", bound=_core.SteadyState)


@dataclass(frozen=True, kw_only=True, eq=False)
class SteadyStateAlgorithm(Algorithm):
    """Attributes:
    batch_size: How many children are proposed before any of them is accepted. 1 is the
        published algorithm, and the default except for a vectorized function, which gets a
        whole generation at a time.
    """

    batch_size: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.batch_size is not None:
            self._set("batch_size", whole(self.batch_size, "batch_size"))


def packed(population: Population) -> tuple[Floats, Floats, Floats, Floats]:
    """The form in which C++ takes a population."""
    G, H = population.G, population.H
    return population.X, population.F, np.hstack([G, H]) if H.size else G, population.cv


class SteadyStateSearch(Search, Generic[State]):
    def __init__(self, state: State, initial: Population) -> None:
        self.state = state
        self._n_ieq = initial.G.shape[1]

    @property
    def population(self) -> Population:  # type: ignore[override]
        X, F, constraints, cv = self.state.population()
        return Population(X, F, constraints[:, : self._n_ieq], constraints[:, self._n_ieq :], cv)

    def propose(self, count: int) -> Floats:
        return self.state.propose(count)

    def accept(self, offspring: Population) -> None:
        self.state.accept(packed(offspring))
