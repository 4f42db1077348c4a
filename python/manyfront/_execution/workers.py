"""Evaluating proposals in worker processes of our own."""

from collections.abc import Iterator
from functools import partial

import cloudpickle
import numpy as np

from ..problems import Problem
from .evaluators import (
    POLL,
    Evaluator,
    Job,
    Options,
    Outcome,
    Raised,
    evaluate_elsewhere,
    failed,
    pickled,
)
from .pool import Pool

_PLAIN = b"\0"  # begins an answer of bare numbers, which is far quicker than a pickle


class Workers(Evaluator):
    def __init__(self, problem: Problem, options: Options) -> None:
        handler = pickled(partial(_answer, problem, options.skip_errors))
        self._problem, self.capacity = problem, options.workers or 1
        self._pool: Pool[Job] = Pool(handler, self.capacity, options.timeout)

    def has_room(self) -> bool:
        return self._pool.has_room()

    def submit(self, job: Job) -> None:
        self._pool.submit(job, job.X.tobytes())

    def collect(self, wait: float = POLL) -> Iterator[tuple[Job, Outcome | None]]:
        errors = []
        for job, answer in self._pool.collect(wait):
            if answer is None:
                yield job, None
            elif isinstance(answer, str):
                yield job, failed(self._problem, job.X, answer)
            elif answer.startswith(_PLAIN):
                table = np.frombuffer(answer[len(_PLAIN) :]).reshape(len(job.X), -1).copy()
                yield job, Outcome(self._problem._of_table(job.X, table))
            elif isinstance(outcome := cloudpickle.loads(answer), Raised):
                errors.append(outcome.exception())
            else:
                yield job, outcome
        if errors:
            raise errors[0]

    def cancel_queued(self) -> None:
        self._pool.cancel_queued()

    def close(self) -> None:
        self._pool.close()


def _answer(problem: Problem, skip_errors: bool, asked: bytes) -> bytes:
    X = np.frombuffer(asked).reshape(-1, problem.n_var).copy()
    if isinstance(outcome := evaluate_elsewhere(problem, X, skip_errors), Raised):
        return bytes(cloudpickle.dumps(outcome))
    values, reasons, notes = outcome
    # A subclass may give a cv of its own.
    if reasons or notes or values.extras or problem._overrides_evaluate():
        return bytes(cloudpickle.dumps(outcome))
    return _PLAIN + np.hstack([values.F, values.G, values.H]).tobytes()
