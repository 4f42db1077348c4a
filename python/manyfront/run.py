"""Running an optimizer until something stops it."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._checks import flag, real, whole
from ._progress import ProgressBar
from ._random import Seed
from .algorithms import Algorithm
from .optimizer import Optimizer
from .problems import Problem
from .result import InfeasibleWarning, Result

DEFAULT_GENERATIONS = 250
_UNLIMITED = 2**63 - 1


def minimize(
    problem: Problem,
    algorithm: Algorithm | str | None = None,
    *,
    max_evals: int | None = None,
    generations: int | None = None,
    max_time: float | None = None,
    seed: Seed = None,
    x0: ArrayLike | None = None,
    callback: Callable[[Optimizer], object] | None = None,
    progress: bool | None = None,
) -> Result:
    """Find the best trade-offs of a problem.

    The run ends at the first limit that it reaches; with none given, after 250 generations. If
    an exception or Ctrl-C ends it, the exception's `partial_result` holds the work so far.

    Args:
        problem: An `mf.Problem`, or a built-in one from `mf.problems`.
        algorithm: Settings from `mf.algorithms`, a name, or `None` for the recommended default.
        max_evals: The exact number of evaluations to spend, the first population's included.
        generations: Generations after the first population, of `pop_size` evaluations each.
        max_time: Seconds after which no new batch begins.
        seed: Fixes the run bit for bit, on one build and SIMD path.
        x0: Start points, a row each. They are evaluated first, in the first population.
        callback: Called with the `Optimizer` after the first population and after each
            generation. Returning `True` stops the run.
        progress: Whether to show a progress bar. By default, long runs on a terminal do.
    """
    limits = _Limits.checked(max_evals, generations, max_time)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, got {callback!r}")
    show = None if progress is None else flag(progress, "progress")
    optimizer = Optimizer(problem, algorithm, seed=seed, x0=x0)

    try:
        stopped_by = _drive(optimizer, limits, callback, show)
    except (Exception, KeyboardInterrupt) as error:
        if len(optimizer.population):
            with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
                vars(error)["partial_result"] = optimizer._result("error")
        raise
    return optimizer._result(stopped_by)


def _drive(
    optimizer: Optimizer,
    limits: _Limits,
    callback: Callable[[Optimizer], object] | None,
    show: bool | None,
) -> str:
    stopped_by = None
    with ProgressBar(limits.expected_evals(optimizer.pop_size), show) as bar:
        while stopped_by is None:
            completed = optimizer._completed()
            pause = limits.generations if callback is None else completed + 1
            optimizer._advance(
                min(limits.max_evals - optimizer.n_evals, optimizer._evals_until(pause))
            )
            bar.update(optimizer.n_evals)
            stopped_by = limits.reached(optimizer)
            if callback is not None and optimizer._completed() > completed:
                answer = callback(optimizer)
                if answer is True or answer is np.True_:
                    stopped_by = stopped_by or "callback"
    return stopped_by


@dataclass(frozen=True)
class _Limits:
    max_evals: int
    generations: int
    max_time: float | None

    @staticmethod
    def checked(max_evals: int | None, generations: int | None, max_time: float | None) -> _Limits:
        if max_evals is None and generations is None and max_time is None:
            generations = DEFAULT_GENERATIONS
        return _Limits(
            _UNLIMITED if max_evals is None else whole(max_evals, "max_evals", 1, _UNLIMITED),
            _UNLIMITED if generations is None else whole(generations, "generations", 0, _UNLIMITED),
            None if max_time is None else real(max_time, "max_time"),
        )

    def expected_evals(self, pop_size: int) -> int | None:
        total = min(self.max_evals, (self.generations + 1) * pop_size)
        return None if total == _UNLIMITED else total

    def reached(self, optimizer: Optimizer) -> str | None:
        if optimizer.n_evals >= self.max_evals:
            return "max_evals"
        if optimizer._completed() >= self.generations:
            return "generations"
        if self.max_time is not None and optimizer.seconds >= self.max_time:
            return "max_time"
        return None
