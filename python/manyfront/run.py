"""Running a search until something stops it."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import numpy as np

from ._checks import flag, one_of, real, whole
from ._loop.checkpoint import begin_or_resume
from ._loop.driver import Driver
from ._loop.evaluators import Evaluator, Serial
from ._loop.interrupts import Interrupts
from ._loop.limits import UNLIMITED, Limits
from ._loop.progress import ProgressBar
from ._loop.setup import Setup, Start
from ._loop.state import RunState
from ._random import Seed
from .algorithms import Algorithm
from .errors import InfeasibleWarning
from .optimizer import Optimizer
from .problems import Problem
from .problems._foreign import as_problem
from .result import Result


def minimize(
    problem: Problem | Any,
    algorithm: Algorithm | str | None = None,
    *,
    max_evals: int | None = None,
    generations: int | None = None,
    max_time: float | None = None,
    stagnation: int | None = None,
    seed: Seed = None,
    x0: Start = None,
    workers: int | None = None,
    executor: Any = None,
    asynchronous: bool = False,
    timeout: float | None = None,
    on_error: str = "raise",
    checkpoint: str | os.PathLike[str] | None = None,
    archive: bool = False,
    log: bool = False,
    callback: Callable[[Optimizer], object] | None = None,
    progress: bool | None = None,
) -> Result:
    """Find the best trade-offs of a problem.

    The run ends at the first limit that it reaches; with none given, after 250 generations. If
    an exception or Ctrl-C ends it, the exception's `partial_result` holds the work so far.

    Args:
        problem: An `mf.Problem`, a built-in one from `mf.problems`, or one of pymoo or pygmo.
        algorithm: Settings from `mf.algorithms`, a name, or `None` for the recommended default.
        max_evals: The exact number of evaluations to spend, the first population's included.
        generations: Generations after the first population, of `pop_size` evaluations each.
        max_time: Seconds of this call after which no new evaluation begins.
        stagnation: Generations without progress after which the run ends.
        seed: Fixes the run bit for bit, on one build and SIMD path.
        x0: Start points: designs, which are evaluated first, or a `Result` or `Population`.
        workers: The number of processes that evaluate; with `executor`, of jobs at once.
        executor: A `concurrent.futures` executor, or a Dask `Client`.
        asynchronous: Whether a free worker gets a new design at once, without waiting for the rest
            of its batch. The seed then no longer fixes the run.
        timeout: Seconds after which an evaluation has failed. It then runs in another process.
        on_error: "raise" stops the run at an exception in the function; "skip" counts a failure.
        checkpoint: A file that keeps each evaluation. If it exists, the run goes on from it.
        archive: Whether the result holds every non-dominated solution seen.
        log: Whether the result holds every evaluation.
        callback: Called with the `Optimizer` after the first population and after each
            generation. Returning `True` stops the run.
        progress: Whether to show a progress bar. By default, long runs on a terminal do.
    """
    limits = Limits.checked(max_evals, generations, max_time, stagnation)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, got {callback!r}")
    show = None if progress is None else flag(progress, "progress")
    problem, parallel = as_problem(problem), workers is not None or executor is not None
    if flag(asynchronous, "asynchronous") and not parallel:
        raise ValueError("asynchronous needs workers or an executor")
    setup = Setup.checked(problem, algorithm, seed, x0, archive, log, parallel, bool(stagnation))

    with ExitStack() as stack:
        evaluator = _evaluator(problem, workers, executor, asynchronous, timeout, on_error)
        if checkpoint is None:
            state = RunState(problem, setup)
        else:
            given = algorithm is not None, seed is not None
            state = begin_or_resume(Path(checkpoint), problem, setup, parallel, *given)
        if state.checkpoint is not None:
            stack.callback(state.checkpoint.close, state)
        stack.enter_context(closing(evaluator))
        try:
            with Interrupts() as interrupts:
                driver = Driver(state, evaluator, interrupts, asynchronous)
                stopped_by = _drive(state, driver, limits, callback, show)
        except (Exception, KeyboardInterrupt) as error:
            if state.has_result():
                with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
                    vars(error)["partial_result"] = state.result("error")
            raise
    return state.result(stopped_by)


def _evaluator(
    problem: Problem,
    workers: int | None,
    executor: Any,
    asynchronous: bool,
    timeout: float | None,
    on_error: str,
) -> Evaluator:
    skip = one_of(on_error, "on_error", ("raise", "skip")) == "skip"
    count = None if workers is None else whole(workers, "workers")
    seconds = None if timeout is None else real(timeout, "timeout", 1e-9)
    if executor is None and count is None and seconds is None:
        return Serial(problem, skip)
    if executor is None:
        from ._loop.workers import Workers

        return Workers(problem, skip, seconds, count or 1)
    from ._loop.executors import Borrowed

    return Borrowed(problem, skip, seconds, count, executor, asynchronous)


def _drive(
    state: RunState,
    driver: Driver,
    limits: Limits,
    callback: Callable[[Optimizer], object] | None,
    show: bool | None,
) -> str:
    deadline = time.perf_counter() + limits.max_time
    pauses = callback is not None or state.stagnation is not None

    def callback_stops() -> bool:
        answer = callback and driver.interrupts.allowing(
            callback, Optimizer._of(state, is_lent=True)
        )
        return answer is True or answer is np.True_

    stopped_by = limits.reached(state)
    # A run that resumes at the end of a generation may have been stopped there by the callback.
    at_an_end = state.n_proposed == state.completed * state.pop_size and not state.open
    if stopped_by is None and at_an_end and callback_stops():
        stopped_by = "callback"
    with ProgressBar(limits.expected_evals(state.pop_size), show) as bar:
        while stopped_by is None:
            completed = state.completed
            driver.advance(
                limits.max_evals, limits.generations, completed + 1 if pauses else UNLIMITED
            )
            bar.update(state.n_evals)
            stopped_by = limits.reached(state)
            if time.perf_counter() >= deadline and state.n_evals:
                stopped_by = stopped_by or "max_time"
            if state.completed > completed and callback_stops():
                stopped_by = stopped_by or "callback"
        driver.finish()
    return stopped_by
