"""When a run ends."""

import math
import sys
from typing import Any

from .._base.checks import as_float, as_int
from .core import Run

DEFAULT_GENERATIONS = 250
UNLIMITED = sys.maxsize


class Limits:
    def __init__(self, max_evals: Any, generations: Any, max_time: Any, stagnation: Any) -> None:
        if max_evals is None and generations is None and max_time is None and stagnation is None:
            generations = DEFAULT_GENERATIONS
        self.max_evals = _limit(max_evals, "max_evals", 1)
        self.generations = _limit(generations, "generations", 0)
        self.max_time = math.inf if max_time is None else as_float(max_time, "max_time")
        self.stagnation = _limit(stagnation, "stagnation", 1)

    def expected_evals(self, pop_size: int) -> int | None:
        total = min(self.max_evals, (self.generations + 1) * pop_size)
        return None if total == UNLIMITED else total

    def reached(self, run: Run) -> str | None:
        if run.n_evals >= self.max_evals:
            return "max_evals"
        if run.is_exhausted and not run.pending:
            return "exhausted"
        if run.completed >= self.generations:
            return "generations"
        if run.stagnation and run.completed - run.stagnation.last_progress >= self.stagnation:
            return "stagnation"
        return None


def _limit(given: object, name: str, least: int) -> int:
    return UNLIMITED if given is None else as_int(given, name, least, UNLIMITED)
