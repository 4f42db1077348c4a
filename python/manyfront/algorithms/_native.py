"""Compiled loops, which give the same bits as an algorithm's Python steps."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats
from ..population import Offspring, Population
from ._base import Algorithm, Search

_HINT = "a compiled loop runs in place of the Python steps; give the algorithm accelerate=False"


def packed(population: Population) -> tuple[Floats, Floats, Floats, Floats]:
    """The form in which C++ takes a population."""
    G, H = population.G, population.H
    return population.X, population.F, np.hstack([G, H]) if H.size else G, population.cv


class NativeSearch(Search):
    """If it `can_sweep`, one call into C++ may propose, evaluate and accept many batches."""

    def __init__(
        self,
        algorithm: Algorithm,
        state: _core.Search,
        initial: Population,
        *,
        calls_python: bool = False,
        is_quick: bool = True,
        stats: Callable[[], dict[str, Any]] = dict,
    ) -> None:
        self.state, self._stats = state, stats
        self._calls_python, self._is_quick = calls_python, is_quick
        self._n_ieq, self._steps = initial.G.shape[1], algorithm.search_type

    @property
    def can_sweep(self) -> bool:
        return self._is_quick and not self._calls_python

    @property
    def population(self) -> Population:  # type: ignore[override]
        X, F, constraints, cv = self.state.population()
        return Population(X, F, constraints[:, : self._n_ieq], constraints[:, self._n_ieq :], cv)

    def propose(self, count: int) -> Floats:
        return self.state.propose(count)

    def accept(self, offspring: Offspring) -> None:
        self.state.accept(packed(offspring), offspring.serials)

    def stats(self) -> dict[str, Any]:
        return self._stats()

    def sweep(self, evaluator: _core.Evaluator, count: int, batch_size: int) -> int:
        """Returns the number of proposals, which is less than `count` if the evaluator stops."""
        return _core.sweep(self.state, evaluator, count, batch_size)

    def _snapshot(self) -> dict[str, Any] | None:
        return {"state": self.state.snapshot()} if self._is_all_compiled() else None

    def _restore(self, snapshot: dict[str, Any]) -> None:
        if not self._is_all_compiled():
            return super()._restore(snapshot)
        self.state.restore(snapshot["state"])

    def _is_all_compiled(self) -> bool:
        return type(self) is NativeSearch and not self._calls_python

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the search has no attribute {name!r}: {_HINT}")

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("propose", "accept"):
            self._calls_python = True
        elif name != "stats" and hasattr(vars(self).get("_steps"), name):
            raise AttributeError(f"cannot replace {name!r}: {_HINT}")
        super().__setattr__(name, value)
