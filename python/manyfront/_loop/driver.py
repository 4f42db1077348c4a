"""Keeping an evaluator busy with a run's proposals."""

import contextlib
import math
import time
from collections import deque
from collections.abc import Iterator
from functools import partial

from .. import _core
from .._base.arrays import Ints
from .._execution.evaluators import Evaluator, Job, Serial
from .._storage.files import NoRoom
from ..errors import EvaluationError
from .batch import Batch
from .interrupts import Interrupts
from .state import RunState

_MOST_SWEPT = 2**20  # numbers that one call into C++ may collect
_MOST_JOURNALED = 2**14  # the same with a journal, which makes room for them first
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
        most = _MOST_SWEPT if state.journal is None else _MOST_JOURNALED
        self._most_swept = most // (state.problem.n_var + sum(state.problem._shapes))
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
        state.keep_up()
        state.failures.check(state.n_evals, state.pop_size)

    def is_out_of_time(self) -> bool:
        """A run goes on until it has one evaluation, unless nobody could make that."""
        if time.perf_counter() < self.deadline:
            return False
        if not (self._state.n_evals or self._evaluator.has_workers):
            raise EvaluationError("no worker has joined within max_time")
        return self._state.n_evals > 0

    def finish(self) -> None:
        """Wait for the evaluations that are running, and cancel the others."""
        if self._n_running:
            self._evaluator.cancel_queued()
        while self._n_running:
            self.interrupts.check()
            for _ in self._collect():
                pass

    def salvage(self, error: BaseException) -> None:
        """Record what has succeeded by the time that an error ends the run. Failures may come from
        the same cause, such as a signal. If the checkpoint is full, it has room for what runs."""
        if isinstance(self._evaluator, Serial) or self._state.unaccepted:
            return
        with contextlib.suppress(Exception):
            if isinstance(error, NoRoom):
                return self.finish()
            for job, outcome in self._evaluator.collect(0):
                if outcome is not None and outcome.values.succeeded.all():
                    self._state.record(job.batch, job.rows, outcome.values)

    def _start_jobs(self, max_evals: int, last_generation: int | None) -> None:
        """Without `last_generation`, only those that are already proposed."""
        state, evaluator = self._state, self._evaluator
        while evaluator.has_room() and (left := max_evals - state.n_evals - self._n_running) > 0:
            if self._is_past_deadline() or self.interrupts.watch.interrupt_waits:
                break
            if state.journal is not None:
                n_new = len(self._queue[0].rows) if self._queue else min(state.batch_size(), left)
                state.journal.make_room(self._n_running + n_new)
            if not self._queue and (
                last_generation is None or not self._propose(left, last_generation)
            ):
                break
            job = self._first_rows(self._queue.popleft(), left)
            if state.journal is not None and self._calls is not None:
                job = job._replace(journal=(state.journal.recorder, state.place_of(job.batch)))
            evaluator.submit(job)
            self._n_running += len(job.rows)

    def _collect(self) -> Iterator[None]:
        """Records what has finished, and yields after each job."""
        finished = self._evaluator.collect()
        if isinstance(self._evaluator, Serial):  # the others wait only briefly, so Ctrl-C can too
            finished = iter(partial(self.interrupts.allowing, next, finished, None), None)
        for job, outcome in finished:
            self._n_running -= len(job.rows)
            if outcome is None:
                self._queue.appendleft(job)
                continue
            values, reasons, doubts = outcome
            if not isinstance(self._evaluator, Serial) and not values.succeeded.all():
                self.interrupts.check()  # the same signal may have ended the evaluation
            rows = self._first_rows(job, len(values)).rows
            self._state.record(job.batch, rows, values, reasons, is_kept=job.journal is not None)
            self._state.warn_once(doubts)
            yield

    def _is_past_deadline(self) -> bool:
        return self._state.n_evals > 0 and time.perf_counter() >= self.deadline

    @staticmethod
    def _is_stretch(rows: Ints) -> bool:
        return bool(rows[-1] - rows[0] == len(rows) - 1)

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
        in_one_call = self._calls is not None and self._is_stretch(rows)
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
        if state.journal is not None:
            state.journal.make_room(count)
        if calls is None:
            self._watched = self._watched or _core.WatchedProblem(
                state.kernel, watch, state.recorder
            )
            return state.sweep(count, self._watched)
        before, signs = state.n_evals, state.encoding.space.signs
        evaluator = _core.FunctionEvaluator(
            calls.compiled, state.screen.compiled, signs, watch, state.recorder
        )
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
