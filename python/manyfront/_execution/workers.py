"""Evaluating proposals in worker processes of our own."""

from collections.abc import Iterator
from functools import partial

import cloudpickle
import numpy as np

from ..problems import Problem
from .evaluators import Evaluator, Job, Options, Outcome, evaluate_elsewhere, failed
from .pool import Pool

_PLAIN = b"\0"  # begins an answer of bare numbers, which is far quicker than a pickle


class Workers(Evaluator):
    def __init__(self, problem: Problem, options: Options) -> None:
        try:
            handler = cloudpickle.dumps(partial(_answer, problem, options.skip_errors))
        except Exception as error:
            raise TypeError(
                f"the problem cannot be sent to workers: {error}. Create such objects inside the "
                "function, or pass executor=ThreadPoolExecutor(n)"
            ) from error
        self._problem, self.capacity = problem, options.workers or 1
        self._pool: Pool[Job] = Pool(handler, self.capacity, options.timeout)

    def has_room(self) -> bool:
        return self._pool.has_room()

    def submit(self, job: Job) -> None:
        self._pool.submit(job, job.X.tobytes())

    def collect(self) -> Iterator[tuple[Job, Outcome]]:
        for job, answer in self._pool.collect():
            if isinstance(answer, str):
                yield job, failed(self._problem, job.X, answer)
            elif answer.startswith(_PLAIN):
                table = np.frombuffer(answer[len(_PLAIN) :]).reshape(len(job.X), -1).copy()
                yield job, Outcome(self._problem._of_table(job.X, table))
            else:
                yield job, cloudpickle.loads(answer)

    def close(self) -> None:
        self._pool.close()


def _answer(problem: Problem, skip_errors: bool, asked: bytes) -> bytes:
    X = np.frombuffer(asked).reshape(-1, problem.n_var).copy()
    values, reasons, doubts = outcome = evaluate_elsewhere(problem, X, skip_errors)
    # A subclass may give a cv of its own.
    if reasons or doubts or values.extras or problem._overrides_evaluate():
        return bytes(cloudpickle.dumps(outcome))
    return _PLAIN + np.hstack([values.F, values.G, values.H]).tobytes()
