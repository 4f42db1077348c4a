"""Handing the tasks of a study to this process, to workers or to an executor."""

from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from typing import Any, TypeVar

import cloudpickle

from .._base.pickling import by_value
from .._execution.evaluators import DIED, POLL
from .._execution.executors import as_executor, capacity_of, result_of
from .._execution.pool import Pool
from ._tasks import Outcome, Task, perform

Tag = TypeVar("Tag")


def needs_pickles(workers: int | None, executor: Any) -> bool:
    if executor is None:
        return workers is not None
    return not isinstance(as_executor(executor), ThreadPoolExecutor)


def outcomes(
    tasks: Iterator[tuple[Tag, Task]], workers: int | None, executor: Any
) -> Generator[tuple[Tag, Outcome], None, None]:
    """Yield outcomes as the tasks finish. Closing the generator abandons those still running."""
    if executor is not None:
        return _on_executor(tasks, executor, workers)
    if workers is not None:
        return _on_workers(tasks, workers)
    return ((tag, perform(task)) for tag, task in tasks)


def _on_workers(
    tasks: Iterator[tuple[Tag, Task]], count: int
) -> Generator[tuple[Tag, Outcome], None, None]:
    messages = ((tag, by_value(task)) for tag, task in tasks)
    upcoming, n_running = next(messages, None), 0
    answers: list[tuple[Tag, bytes | str | None]] = []
    # One thread each, so that the time of a run does not depend on the number of workers.
    with closing(Pool[Tag](cloudpickle.dumps(_perform_pickled), count, threads=1)) as pool:
        while upcoming or n_running or answers:
            while upcoming and pool.has_room():  # submit first, so no worker idles during writes
                pool.submit(*upcoming)
                upcoming, n_running = next(messages, None), n_running + 1
            for tag, answer in answers:
                is_lost = isinstance(answer, str)
                yield tag, Outcome(error=str(answer)) if is_lost else cloudpickle.loads(answer)
            answers = list(pool.collect()) if upcoming or n_running else []
            n_running -= len(answers)


def _on_executor(
    tasks: Iterator[tuple[Tag, Task]], given: Any, count: int | None
) -> Generator[tuple[Tag, Outcome], None, None]:
    executor, pickles = as_executor(given), needs_pickles(count, given)
    running: dict[Future[Any], Tag] = {}
    try:
        while True:
            room = (count or 2 * capacity_of(given) + 2) - len(running)  # lets a cluster scale up
            for _, (tag, task) in zip(range(room), tasks, strict=False):
                job = (_perform_pickled, by_value(task)) if pickles else (perform, task)
                running[executor.submit(*job)] = tag
            if not running:
                return
            for future in wait(running, POLL, FIRST_COMPLETED).done:
                tag, answer = running.pop(future), result_of(future)
                del future  # while it lives, Dask repeats the run if its worker is lost
                if answer is None:
                    yield tag, Outcome(error=DIED)
                else:
                    yield tag, cloudpickle.loads(answer) if pickles else answer
    finally:
        for future in running:
            future.cancel()


def _perform_pickled(message: bytes) -> bytes:
    try:
        outcome = perform(cloudpickle.loads(message))
    except Exception as error:
        outcome = Outcome(error=f"the worker could not load the run: {error!r}")
    return bytes(cloudpickle.dumps(outcome))
