"""Evaluating proposals in worker processes of our own."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import cloudpickle
import numpy as np

from .._arrays import Floats
from ..population import Population
from ..problems import Problem
from .evaluators import Evaluator, Job, Outcome, evaluate_elsewhere, failed
from .pool import Pool

_PLAIN = b"\0"  # begins an answer of bare numbers, which is far quicker than a pickle


class Workers(Evaluator):
    def __init__(
        self, problem: Problem, skip_errors: bool, timeout: float | None, count: int
    ) -> None:
        try:
            handler = cloudpickle.dumps(partial(_answer, problem, skip_errors))
        except Exception as error:
            raise TypeError(
                f"the problem cannot be sent to workers: {error}. Create such objects inside the "
                "function, or pass executor=ThreadPoolExecutor(n)"
            ) from error
        self._problem, self.capacity = problem, count
        self._pool: Pool[Job] = Pool(handler, count, timeout)

    def has_room(self) -> bool:
        return self._pool.has_room()

    def submit(self, job: Job) -> None:
        self._pool.submit(job, job.X.tobytes())

    def collect(self) -> Iterator[tuple[Job, Outcome]]:
        for job, answer in self._pool.collect():
            if isinstance(answer, str):
                yield job, failed(self._problem, job.X, answer)
            elif answer.startswith(_PLAIN):
                yield job, Outcome(_unpacked(answer, job.X, self._problem))
            else:
                yield job, cloudpickle.loads(answer)

    def close(self) -> None:
        self._pool.close()


def _answer(problem: Problem, skip_errors: bool, asked: bytes) -> bytes:
    X = np.frombuffer(asked).reshape(-1, problem.n_var).copy()
    values, reasons = outcome = evaluate_elsewhere(problem, X, skip_errors)
    if reasons:
        return bytes(cloudpickle.dumps(outcome))
    table = np.concatenate([values.F, values.G, values.H, values.cv[:, None]], axis=1)
    return _PLAIN + table.tobytes()


def _unpacked(message: bytes, X: Floats, problem: Problem) -> Population:
    table = np.frombuffer(message, offset=len(_PLAIN)).reshape(len(X), -1).copy()
    return Population(X, *problem._shapes.of_flat(table[:, :-1]), table[:, -1])
