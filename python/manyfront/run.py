"""Running an algorithm until it reaches a limit."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import numpy as np

from ._base.checks import as_bool, as_float, as_int, one_of
from ._base.progress import ProgressBar
from ._base.seeds import Seed
from ._base.tracebacks import warn
from ._checkpoint import opening
from ._checkpoint.resume import stored_problem
from ._checkpoint.start_changes import with_start_points
from ._checkpoint.stored import opened, read
from ._checkpoint.writer import Checkpoint
from ._execution.evaluators import Evaluator, Options, Serial
from ._loop.core import Run
from ._loop.driver import Driver
from ._loop.interrupts import Interrupts
from ._loop.limits import UNLIMITED, Limits
from ._loop.setup import Setup
from ._loop.start_points import Start, start_points
from ._storage.files import claiming
from .algorithms import Algorithm
from .errors import InfeasibleWarning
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
    same_model: bool = False,
    archive: bool | None = None,
    log: bool | None = None,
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
        x0: Start points. They may be rows, dicts, a DataFrame, a `Result`, a `Population`, or the
            path of a CSV file, a workbook, a saved result or a checkpoint. Those that come with
            their outputs cost no evaluations, and the others are evaluated first. A result or a
            checkpoint brings all of its rows.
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
        checkpoint: A SQLite file to which each evaluation is added. If the file exists, the run
            resumes from it. If the model's code has changed since, one stored design is evaluated
            again, outside the budget, and other values are an error.
        same_model: Whether to resume without that check, since the model is known to be the same.
        archive: Whether to keep every non-dominated solution, in `Result.archive`. By default they
            are kept as long as they take at most 2 GB.
        log: Whether to keep every evaluation, in `Result.log`. By default they are kept, but past
            256 MB the oldest dominated ones are dropped.
        callback: A function that is called with the run's `Optimizer` after the first population
            and after each generation. If it returns `True`, the run stops.
        progress: Whether to show a progress bar. By default, one appears on a terminal after half a
            second.

    Returns:
        The front, the log of all evaluations, and facts about the run.

    Raises:
        TypeError: If an argument has the wrong type, or the problem cannot be sent to workers.
        ValueError: If an argument is out of range, the function's output has the wrong shape, no
            design obeys the rules, or the checkpoint is damaged or belongs to another problem,
            model, algorithm or seed.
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
    interrupts, same_model = Interrupts(ends_run=True), as_bool(same_model, "same_model")
    with ExitStack() as stack:
        stored = saver = None
        if checkpoint is not None:
            stack.enter_context(claiming(path := Path(checkpoint)))
            stored = read(path) if path.exists() else None
        problem = problem if stored is None else stored_problem(path, stored.header, problem)
        if parallel or timeout is not None:
            evaluator = _elsewhere(problem._without_rules(), options, executor)
        else:
            evaluator = Serial(problem, interrupts.watch, options.skip_errors)
        stack.enter_context(closing(evaluator))
        # A limit in generations is meant for those of an evolutionary search.
        budget = limits.max_evals if max_evals is not None and generations is None else None
        with warnings.catch_warnings(record=True, action="always") as notes:
            start, slots = start_points(problem, opened(x0)), evaluator.capacity * parallel
        changed = stored if stored is None or x0 is None else with_start_points(path, stored, start)
        for note in notes if stored is None or changed is not stored else ():
            warn(str(note.message), note.category)
        plan: dict[str, Any] = {"slots": slots, "budget": budget, "stagnation": bool(stagnation)}
        setup = Setup.checked(problem, algorithm, seed, start.designs, archive, log, **plan)
        if changed is None:
            run = Run(problem, setup, start.table)
            saver = None if checkpoint is None else opening.begin(path, run, evaluator)
        else:
            saver = opening.resume(
                *(path, changed, problem, setup, evaluator),
                has_algorithm=algorithm is not None,
                has_seed=seed is not None,
                slots=slots,
                same_model=same_model,
            )
            run, stored, changed = saver.run, None, None  # which frees their rows
        if saver is not None:
            stack.callback(saver.close)
        n_evals, n_failed = run.n_evals, run.failures.total
        try:
            with interrupts:
                driver = Driver(run, evaluator, interrupts, saver, asynchronous, limits.max_time)
                try:
                    stopped_by = _drive(run, saver, driver, limits, callback, show)
                except (Exception, KeyboardInterrupt) as error:
                    driver.salvage(error)
                    raise
        except (Exception, KeyboardInterrupt) as error:
            if run.has_result():
                with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
                    vars(error)["partial_result"] = run.result("error")
            raise
    if run.failures.total == run.n_evals >= _SUSPECT and run.has_result():
        reasons = run.failures.error(run.n_evals)
        warn(f"the result holds only the start points, because {reasons}", RuntimeWarning)
    result = run.result(stopped_by)
    vars(result)["_has_only_failed"] = 0 < run.n_evals - n_evals == run.failures.total - n_failed
    return result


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
    run: Run,
    saver: Checkpoint | None,
    driver: Driver,
    limits: Limits,
    callback: Callable[[Optimizer], object] | None,
    show: bool | None,
) -> str:
    """Advance the run until a limit or the callback stops it, and return the reason."""
    pauses = callback is not None or run.stagnation is not None

    def callback_stops() -> bool:
        if callback is None:
            return False
        if saver is not None:  # the callback may read the file
            saver.commit()
        answer = driver.interrupts.allowing(callback, Optimizer._of(run, saver, in_callback=True))
        return answer is True or answer is np.True_

    stopped_by = limits.reached(run)
    # A run that resumes at the end of a generation may have been stopped there by the callback.
    at_an_end = run.n_proposed == run.completed * run.pop_size and not run.pending
    if stopped_by is None and at_an_end and callback_stops():
        stopped_by = "callback"
    expected = limits.expected_evals(run.pop_size)
    run.table.reserve(min((expected or 0) - run.n_evals, run.memory.usual_rows))
    with closing(ProgressBar(expected, show)) as bar:
        while stopped_by is None:
            completed = run.completed
            driver.advance(
                limits.max_evals, limits.generations, completed + 1 if pauses else UNLIMITED
            )
            bar.update(run.n_evals)
            stopped_by = limits.reached(run)
            if driver.is_out_of_time():
                stopped_by = stopped_by or "max_time"
            if run.completed > completed and callback_stops():
                stopped_by = stopped_by or "callback"
        driver.finish()
    return stopped_by
