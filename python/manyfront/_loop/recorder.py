"""Collecting the history of a run."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _core
from .._arrays import Floats
from ..algorithms import Search
from ..algorithms._native import NativeSearch
from ..history import History
from ..population import Population


class _Row(NamedTuple):
    generation: int
    n_evals: int
    seconds: float
    cv: float
    best: Floats


class Recorder:
    """Collects a history of a search, whose objectives are all minimised."""

    def __init__(self) -> None:
        self.next_generation = 0
        self._rows: list[_Row] = []

    def add(self, generation: int, n_evals: int, seconds: float, search: Search) -> None:
        self._rows.append(_Row(generation, n_evals, seconds, *_summary(search)))
        self.next_generation = generation + max(1, generation // 10)

    def history(
        self,
        generation: int,
        n_evals: int,
        seconds: float,
        search: Search | Population,
        signs: Floats,
    ) -> History:
        """The rows so far, ending with the present state."""
        rows = [row for row in self._rows if row.n_evals < n_evals]
        rows.append(_Row(generation, n_evals, seconds, *_summary(search)))
        generations, evaluations, times, cv, best = map(np.array, zip(*rows, strict=True))
        return History(generations, evaluations, times, cv, best * signs)


def _summary(search: Search | Population) -> tuple[float, Floats]:
    if isinstance(search, NativeSearch):  # spares a copy of the population
        state: _core.Search = search.state
        return state.summary()
    members = search if isinstance(search, Population) else search.population
    return _core.summarize(members.F, members.cv)
