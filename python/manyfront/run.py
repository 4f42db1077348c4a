"""Running an algorithm until it reaches a limit."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from contextlib import ExitStack, closing, nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from ._base.checks import as_bool, as_float, as_int, one_of
from ._base.seeds import Seed
from ._base.tracebacks import warn
from ._execution.evaluators import Evaluator, Options, Serial
from ._loop.checkpoint import Checkpoint, begin_or_resume
from ._loop.driver import Driver
from ._loop.inspection import opened
from ._loop.interrupts import Interrupts
from ._loop.limits import UNLIMITED, Limits
from ._loop.progress import ProgressBar
from ._loop.results import result_of
from ._loop.setup import Setup
from ._loop.start_points import Start
from ._loop.state import RunState
from .algorithms import Algorithm
from .errors import InfeasibleWarning, LabelWarning
from .optimizer import Optimizer
from .problems import Problem
from .problems._foreign import as_problem
from .result import Result

_SUSPECT = 10  # failures in a row; fewer also happen to a sound model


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
    """Search for the Pareto front of a problem, which holds its best trade-offs.

    The run ends at the first limit that it reaches. If no limit is given, it ends after 250
    generations. It also ends when no design is left that is new and obeys the problem's rules.
    Objectives that the problem declares as maximised are maximised.

    If an exception or Ctrl-C ends the run after at least one successful evaluation, the exception's
    attribute `partial_result` holds the `Result` so far.

    Args:
        problem: An `mf.Problem`, a built-in problem from `mf.problems`, or a problem of pymoo or
            pygmo.
        algorithm: An algorithm from `mf.algorithms`, or its name, such as "nsga2". `None` chooses
            the recommended default, "auto".
        max_evals: The number of evaluations to spend, including those of the first population. The
            run never exceeds it.
        generations: The number of generations after the first population. Each takes `pop_size`
            evaluations.
        max_time: The number of seconds, from the start of this call, after which no new evaluation
            begins.
        stagnation: The number of generations without progress after which the run ends. Progress is
            an improvement of 0.1% in the least constraint violation or, once solutions are
            feasible, in their R2 indicator.
        seed: A whole number or a NumPy `Generator`. The same seed repeats the run bit for bit on
            the same build and SIMD path. `None` draws a new seed, which `Result.seed` reports.
        x0: Start points for the first population. They may be rows, dicts, a DataFrame, a
            `Result`, a `Population`, or the path of a CSV file, a workbook or a saved result. Those
            that come with their outputs cost no evaluations, and the others are evaluated first.
        workers: The number of worker processes that evaluate designs. With `executor`, it is the
            number of jobs that run at once. By default this process evaluates them.
        executor: A `concurrent.futures` executor or a Dask `Client` on which to evaluate designs.
            It stays open after the run.
        asynchronous: Whether an idle worker gets a new design at once, without waiting for the rest
            of its batch. It needs `workers` or `executor`, and the seed then no longer determines
            the run.
        timeout: The number of seconds after which an evaluation counts as failed. Without an
            `executor`, evaluations then run in a worker process, which can be ended.
        on_error: What an exception in the problem's function does. "raise" stops the run, and
            "skip" counts a failed evaluation and continues.
        checkpoint: A file to which each evaluation is added. If the file exists, the run resumes
            from it.
        archive: Whether to keep every non-dominated solution seen, in `Result.archive`.
        log: Whether to keep every evaluation, in `Result.log`.
        callback: A function that is called with the run's `Optimizer` after the first population
            and after each generation. If it returns `True`, the run stops.
        progress: Whether to show a progress bar. By default, one appears on a terminal after half a
            second.

    Returns:
        The non-dominated solutions of the final population, with facts about the run.

    Raises:
        TypeError: If an argument has the wrong type, or the problem cannot be sent to workers.
        ValueError: If an argument is out of range, the function's output has the wrong shape, no
            design obeys the rules, or the checkpoint is damaged or belongs to another problem,
            algorithm or seed.
        EvaluationError: If evaluations keep failing.

    Warns:
        InfeasibleWarning: If no solution meets the constraints.

    Examples:
        >>> import manyfront as mf
        >>> def distances(x):
        ...     return x[0] ** 2, (x[0] - 2) ** 2
        >>> problem = mf.Problem(distances, bounds=[(-5, 5)], n_obj=2)
        >>> result = mf.minimize(problem, max_evals=10_000, seed=1)
        >>> result.n_evals, result.stopped_by
        (10000, 'max_evals')

        The best compromise between the two objectives lies halfway between their minima:

        >>> result.by_weights([1, 1]).X.round(1).tolist()
        [[1.0]]
    """
    limits = Limits(max_evals, generations, max_time, stagnation)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, got {callback!r}")
    show = None if progress is None else as_bool(progress, "progress")
    problem, parallel = as_problem(problem), workers is not None or executor is not None
    if as_bool(asynchronous, "asynchronous") and not parallel:
        raise ValueError("asynchronous needs workers or an executor")

    options = Options(
        skip_errors=one_of(on_error, "on_error", ("raise", "skip")) == "skip",
        workers=None if workers is None else as_int(workers, "workers"),
        timeout=None if timeout is None else as_float(timeout, "timeout", 1e-9),
        asynchronous=asynchronous,
    )
    interrupts, is_here = Interrupts(ends_run=True), not parallel and timeout is None
    serial = Serial(problem, interrupts.watch, options.skip_errors) if is_here else None
    evaluator = serial or _elsewhere(problem._without_rules(), options, executor)
    with ExitStack() as stack:
        stack.enter_context(closing(evaluator))
        # A limit in generations is meant for those of an evolutionary search.
        budget = limits.max_evals if max_evals is not None and generations is None else None
        slots = evaluator.capacity * parallel
        plan: dict[str, Any] = {"slots": slots, "budget": budget, "stagnation": bool(stagnation)}
        resumes = checkpoint is not None and Path(checkpoint).exists()
        quiet = warnings.catch_warnings(action="ignore", category=LabelWarning)
        with quiet if resumes else nullcontext():  # a resumed run does not use x0
            setup = Setup.checked(problem, algorithm, seed, opened(x0), archive, log, **plan)
        if checkpoint is None:
            state = RunState(problem, setup)
        else:
            given = algorithm is not None, seed is not None
            state = begin_or_resume(Path(checkpoint), problem, setup, slots, *given)
        if isinstance(state.journal, Checkpoint):
            stack.callback(state.journal.close)
        try:
            with interrupts:
                driver = Driver(state, evaluator, interrupts, asynchronous, limits.max_time)
                try:
                    stopped_by = _drive(state, driver, limits, callback, show)
                except (Exception, KeyboardInterrupt) as error:
                    driver.salvage(error)
                    raise
        except (Exception, KeyboardInterrupt) as error:
            if state.has_result():
                with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
                    vars(error)["partial_result"] = result_of(state, "error")
            raise
    if state.has_result() and state.failures.total == state.n_evals >= _SUSPECT:
        reasons = state.failures.error(state.n_evals)
        warn(f"the result holds only the start points, because {reasons}", RuntimeWarning)
    return result_of(state, stopped_by)


def _elsewhere(problem: Problem, options: Options, executor: Any) -> Evaluator:
    """The evaluator for a run with worker processes or an executor."""
    if executor is None:  # these modules are slow to import, so only the one in use is loaded
        from ._execution.workers import Workers

        return Workers(problem, options)
    from concurrent.futures import ThreadPoolExecutor

    from ._execution import executors

    if isinstance(executor, ThreadPoolExecutor):
        return executors.ThreadEvaluator(problem, options, executor)
    if executors.dask_client_of(executor) is None:
        from ._execution.processes import ProcessEvaluator

        return ProcessEvaluator(problem, options, executor)
    from ._execution.cluster import ClusterEvaluator

    return ClusterEvaluator(problem, options, executor)


def _drive(
    state: RunState,
    driver: Driver,
    limits: Limits,
    callback: Callable[[Optimizer], object] | None,
    show: bool | None,
) -> str:
    """Advance the run until a limit or the callback stops it, and return the reason."""
    pauses = callback is not None or state.stagnation is not None

    def callback_stops() -> bool:
        answer = callback and driver.interrupts.allowing(
            callback, Optimizer._of(state, in_callback=True)
        )
        return answer is True or answer is np.True_

    stopped_by = limits.reached(state)
    # A run that resumes at the end of a generation may have been stopped there by the callback.
    at_an_end = state.n_proposed == state.completed * state.pop_size and not state.open
    if stopped_by is None and at_an_end and callback_stops():
        stopped_by = "callback"
    with closing(ProgressBar(limits.expected_evals(state.pop_size), show)) as bar:
        while stopped_by is None:
            completed = state.completed
            driver.advance(
                limits.max_evals, limits.generations, completed + 1 if pauses else UNLIMITED
            )
            bar.update(state.n_evals)
            stopped_by = limits.reached(state)
            if driver.is_out_of_time():
                stopped_by = stopped_by or "max_time"
            if state.completed > completed and callback_stops():
                stopped_by = stopped_by or "callback"
        driver.finish()
    return stopped_by
