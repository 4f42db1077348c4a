"""When a run ends."""

from __future__ import annotations

import sys
from dataclasses import dataclass

import numpy as np

from .._checks import real, whole
from .state import RunState

DEFAULT_GENERATIONS = 250
UNLIMITED = sys.maxsize


@dataclass(frozen=True)
class Limits:
    max_evals: int
    generations: int
    max_time: float
    stagnation: int

    @staticmethod
    def checked(
        max_evals: int | None,
        generations: int | None,
        max_time: float | None,
        stagnation: int | None,
    ) -> Limits:
        if max_evals is None and generations is None and max_time is None and stagnation is None:
            generations = DEFAULT_GENERATIONS
        return Limits(
            UNLIMITED if max_evals is None else whole(max_evals, "max_evals", 1, UNLIMITED),
            UNLIMITED if generations is None else whole(generations, "generations", 0, UNLIMITED),
            np.inf if max_time is None else real(max_time, "max_time"),
            UNLIMITED if stagnation is None else whole(stagnation, "stagnation"),
        )

    def expected_evals(self, pop_size: int) -> int | None:
        total = min(self.max_evals, (self.generations + 1) * pop_size)
        return None if total == UNLIMITED else total

    def reached(self, state: RunState) -> str | None:
        if state.n_evals >= self.max_evals:
            return "max_evals"
        if state.completed >= self.generations:
            return "generations"
        if state.stagnation and state.completed - state.stagnation.last_progress >= self.stagnation:
            return "stagnation"
        return None
