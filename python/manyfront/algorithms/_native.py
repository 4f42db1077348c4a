"""Compiled loops, which give the same bits as an algorithm's Python steps."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from ..population import Offspring, Population, ids_of
from ._base import Algorithm, Search

_HINT = "a compiled loop runs in place of the Python steps; give the algorithm accelerate=False"


def packed(population: Population) -> tuple[Floats, Floats, Floats, Floats]:
    """The form in which C++ takes a population. It carries the ids along with the constraints."""
    carried: Floats = np.concatenate([population.G, population.H, ids_of(population)[:, None]], 1)
    return population.X, population.F, carried, population.cv


def unpacked(parts: tuple[Floats, Floats, Floats, Floats], n_ieq: int) -> Population:
    X, F, carried, cv = parts
    G, H, ids = carried[:, :n_ieq], carried[:, n_ieq:-1], carried[:, -1]
    return Population(X, F, G, H, cv, _ids=ids.astype(np.int64))


class NativeSearch(Search):
    """If it `can_loop`, one call into C++ may propose, evaluate and accept many batches."""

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
    def can_loop(self) -> bool:
        return self._is_quick and not self._calls_python

    @property
    def population(self) -> Population:  # type: ignore[override]
        return unpacked(self.state.population(), self._n_ieq)

    def member_ids(self) -> Ints:
        return self.state.carried()[:, -1].astype(np.int64)

    def propose(self, count: int) -> Floats:
        return self.state.propose(count)

    def accept(self, offspring: Offspring) -> None:
        self.state.accept(packed(offspring), offspring.serials)

    def loop_size(self, count: int, batch_size: int) -> int:
        """How many of `count` children the next `loop` can make."""
        return count

    def loop(self, block: _core.Block, batch_size: int) -> None:
        block.run(self.state, batch_size)

    def stats(self) -> dict[str, Any]:
        return self._stats()

    def _summary(self) -> tuple[float, Floats]:
        return self.state.summary()

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the search has no attribute {name!r}: {_HINT}")

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("propose", "accept"):
            self._calls_python = True
        elif name != "stats" and hasattr(vars(self).get("_steps"), name):
            raise AttributeError(f"cannot replace {name!r}: {_HINT}")
        super().__setattr__(name, value)
