"""Collecting the history of a run."""

from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats
from ..algorithms import Search
from ..algorithms._native import NativeSearch
from ..history import History
from ..population import Population

Progress = tuple[int, int, float]  # generations, evaluations and seconds


class HistoryRecorder:
    """Its populations are those of the search, whose objectives are all minimised."""

    def __init__(self) -> None:
        self.next_generation = 0
        self._rows: list[tuple[Any, ...]] = []

    def add(self, progress: Progress, search: Search) -> None:
        if isinstance(search, NativeSearch):
            self._rows.append(progress + search.state.summary())
        else:
            population = search.population
            self._rows.append(progress + _core.summarize(population.F, population.cv))
        self.next_generation = progress[0] + max(1, progress[0] // 10)

    def stored(self) -> list[Any]:
        return [self.next_generation, *map(np.array, zip(*self._rows, strict=True))]

    def restore(self, stored: list[Any]) -> None:
        self.next_generation, self._rows = stored[0], list(zip(*stored[1:], strict=True))

    def ending_with(self, progress: Progress, population: Population, signs: Floats) -> History:
        rows = [row for row in self._rows if row[1] < progress[1]]
        rows.append((*progress, *_core.summarize(population.F, population.cv)))
        generations, evaluations, times, cv, best = map(np.array, zip(*rows, strict=True))
        return History(generations, evaluations, times, cv, best * signs)
