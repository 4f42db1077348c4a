"""Collecting the history of a run."""

import numpy as np

from .._base.arrays import Floats
from ..history import History


class HistoryRecorder:
    """Each row has the generation, the evaluations, the seconds, the least violation, and the least
    value of each minimised objective."""

    def __init__(self, rows: Floats) -> None:
        self._rows: list[list[float]] = rows.tolist()
        self.next_generation = _next(int(rows[-1, 0])) if len(rows) else 0

    @property
    def rows(self) -> Floats:
        return np.array(self._rows, float) if self._rows else np.empty((0, 4))

    def add(
        self, generation: int, n_evals: int, seconds: float, summary: tuple[float, Floats]
    ) -> None:
        self._rows.append([generation, n_evals, seconds, summary[0], *summary[1].tolist()])
        self.next_generation = _next(generation)

    def history(self, signs: Floats) -> History:
        rows = self.rows
        generations, evaluations = rows[:, :2].T.astype(np.int64, order="C")
        seconds, cv = rows[:, 2:4].T.copy()
        return History(generations, evaluations, seconds, cv, rows[:, 4:] * signs)


def _next(generation: int) -> int:
    return generation + max(1, generation // 10)
