"""Keeping an evaluator busy with a run's proposals."""

import math
import time
from collections import deque
from collections.abc import Iterator

from .. import _core
from .._base.arrays import Ints
from .._execution.evaluators import Evaluator, Job, Serial
from .batch import Batch
from .interrupts import Interrupts
from .state import RunState

_MOST_SWEPT = 2**20  # numbers that one call into C++ may collect
_STRETCH = 0.1  # seconds after which C++ returns, so that the progress bar moves


class Driver:
    """Unless it is `asynchronous`, a batch is proposed only when the one before is complete."""

    def __init__(
        self,
        state: RunState,
        evaluator: Evaluator,
        interrupts: Interrupts,
        asynchronous: bool = False,
        max_time: float = math.inf,
    ) -> None:
        self.interrupts, self.deadline = interrupts, time.perf_counter() + max_time
        self._calls = evaluator.calls if isinstance(evaluator, Serial) else None
        self._state, self._evaluator, self._asynchronous = state, evaluator, asynchronous
        self._watched: _core.WatchedProblem | None = None
        self._most_swept = _MOST_SWEPT // (state.problem.n_var + sum(state.problem._shapes))
        self._n_running = 0  # evaluations
        self._queue: deque[Job] = deque()
        for batch in state.open:  # left by ask, by an exception, or in a checkpoint
            self._queue.extend(self._jobs(batch, batch.missing()))

    def advance(self, max_evals: int, last_generation: int, pause: int) -> None:
        """Start what evaluations the limits allow, and wait for some. C++ may go on by itself until
        the generation `pause` is complete."""
        state, evaluator = self._state, self._evaluator
        self.interrupts.check()
        patience = state.failures.patience(state.n_evals, state.pop_size)
        seconds = min(self.deadline - time.perf_counter(), _STRETCH)
        self.interrupts.watch.allow(seconds, max(patience, 1))
        if isinstance(evaluator, Serial) and state.can_sweep(self._calls is not None):
            self._sweep(self._sweep_size(max_evals, min(last_generation, pause)))
        else:
            self._start_jobs(max_evals, last_generation)
            if state.is_exhausted and not state.open:
                return
            for _ in self._collect():  # a free worker need not wait until the others are recorded
                if self._queue and evaluator.capacity > 1:
                    self._start_jobs(max_evals, None)
        state.failures.check(state.n_evals, state.pop_size)

    def finish(self) -> None:
        """Wait for the evaluations that are running."""
        while self._n_running:
            for _ in self._collect():
                pass

    def _start_jobs(self, max_evals: int, last_generation: int | None) -> None:
        """Without `last_generation`, only those that are already proposed."""
        state, evaluator = self._state, self._evaluator
        while evaluator.has_room() and (left := max_evals - state.n_evals - self._n_running) > 0:
            if not self._queue and (
                last_generation is None or not self._propose(left, last_generation)
            ):
                break
            job = self._first_rows(self._queue.popleft(), left)
            evaluator.submit(job)
            self._n_running += len(job.rows)

    def _collect(self) -> Iterator[None]:
        """Records what has finished, and yields after each job."""
        finished = self._evaluator.collect()
        while (item := self.interrupts.allowing(next, finished, None)) is not None:
            job, (values, reasons, doubts) = item
            self._n_running -= len(job.rows)
            self._state.record(job.batch, self._first_rows(job, len(values)).rows, values, reasons)
            self._state.warn_once(doubts)
            yield

    def _propose(self, most: int, last_generation: int) -> bool:
        state = self._state
        if state.is_exhausted or (state.open and not self._asynchronous):
            return False
        state.release()
        count = min(1 if self._asynchronous and state.started else state.batch_size(), most)
        if state.started:
            count = min(count, last_generation * state.pop_size - state.n_proposed)
        elif state.open:  # the first population is still out, and more designs cannot hurt it
            count = min(count, last_generation, 1)
        if count <= 0:
            return False
        batch = state.propose(count)
        if len(batch.X):
            self._queue.extend(self._jobs(batch, batch.all_rows))
        return len(batch.X) > 0

    def _jobs(self, batch: Batch, rows: Ints) -> list[Job]:
        journal = self._state.journal
        in_one_call = self._calls is not None and not (journal and journal.is_durable)
        shared = in_one_call or self._state.problem.vectorized
        size = -(-len(rows) // self._evaluator.capacity) if shared else 1
        if size >= len(rows):
            return [Job(batch.X.take(rows, axis=0), batch, rows)]
        parts = (rows[first : first + size] for first in range(0, len(rows), size))
        return [Job(batch.X[part], batch, part) for part in parts]

    def _first_rows(self, job: Job, count: int) -> Job:
        """The other rows go back to the queue."""
        if count >= len(job.rows):
            return job
        self._queue.appendleft(Job(job.X[count:], job.batch, job.rows[count:]))
        return Job(job.X[:count], job.batch, job.rows[:count])

    def _sweep(self, count: int) -> None:
        state, calls, watch = self._state, self._calls, self.interrupts.watch
        if calls is None:
            self._watched = self._watched or _core.WatchedProblem(state.kernel, watch)
            return state.sweep(count, self._watched)
        before, signs = state.n_evals, state.encoding.space.signs
        evaluator = _core.FunctionEvaluator(calls.compiled, state.screen.compiled, signs, watch)
        try:
            state.sweep(count, evaluator)
        finally:
            state.record_sweep(evaluator, calls, state.n_evals - before)
        for batch in state.open:
            self._queue.extend(self._jobs(batch, batch.missing()))
        state.warn_once(calls.doubts)

    def _sweep_size(self, max_evals: int, generation: int) -> int:
        state, batch_size = self._state, self._state.setup.batch_size
        count = state.pop_size - state.n_proposed % state.pop_size
        if count % batch_size == state.pop_size % batch_size == 0:
            # The batches end with each generation anyway, so several can run at once.
            until = min(generation, state.history.next_generation)
            count = max(count, until * state.pop_size - state.n_proposed)
        return min(
            count, max_evals - state.n_evals, max(self._most_swept // batch_size, 1) * batch_size
        )
