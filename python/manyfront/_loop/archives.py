"""The log and the archive of a run."""

from collections.abc import Sequence

import numpy as np

from .._base.arrays import Bools
from ..dominance import is_nondominated
from ..population import Population, annotated
from ..problems._table import FAILURE
from .failures import NOT_FINITE


class Log:
    """Every evaluation, in the order in which the algorithm got them."""

    def __init__(self, empty: Population) -> None:
        self._kept = empty
        self._new: list[Population] = []
        self._n_new = 0
        self._reasons: dict[bytes, str] = {}  # by design

    def blame(self, evaluated: Population, reasons: Sequence[str]) -> None:
        """Take note of why evaluations have failed."""
        pairs = zip(evaluated.X, reasons, strict=False)
        self._reasons |= {x.tobytes(): reason for x, reason in pairs if reason}

    def with_reasons(self, latest: list[Population]) -> Population:
        log = self.read(latest)
        if (succeeded := log.succeeded).all():
            return log
        reasons = np.full(len(log), "", dtype=object)
        reasons[~succeeded] = [
            self._reasons.get(x.tobytes(), NOT_FINITE) for x in log.X[~succeeded]
        ]
        return annotated(log, log.extras | {FAILURE: reasons}, None)

    def add(self, evaluated: Population) -> None:
        self._new.append(evaluated)
        self._n_new += len(evaluated)
        if self._n_new > max(len(self._kept), 1000):  # so that merging takes linear time in all
            self._kept, self._new, self._n_new = self.read([]), [], 0

    def read(self, latest: list[Population]) -> Population:
        return Population.joined([self._kept, *self._new, *latest])


class Archive(Log):
    """The distinct non-dominated solutions among all with the least violation."""

    def __init__(self, empty: Population, maximize: Bools) -> None:
        super().__init__(empty)
        self._maximize = maximize

    def read(self, latest: list[Population]) -> Population:
        solutions = super().read(latest)
        solutions = solutions[solutions.succeeded]
        return best_front(solutions, self._maximize) if len(solutions) else solutions


def best_front(population: Population, maximize: Bools) -> Population:
    """The distinct non-dominated solutions among those with the least violation."""
    front = population[population.cv == population.cv.min()]
    front = front[is_nondominated(front.F, maximize)]
    first_rows = {x.tobytes(): row for row, x in reversed(list(enumerate(front.X)))}
    front = front[list(first_rows.values())]
    return front[np.lexsort(front.F.T[::-1])]
