"""Keeping an evaluator busy with a run's proposals."""

import contextlib
import math
import time
from collections import deque
from collections.abc import Collection, Iterator
from functools import partial
from typing import Protocol

import numpy as np

from .._base.arrays import Ints
from .._execution.evaluators import POLL, Evaluator, Job, Serial
from .._storage.files import NoRoom
from ..errors import EvaluationError
from ..problems._problem import warn_of
from .core import Run
from .interrupts import Interrupts

_MOST_IN_BLOCK = 2**23  # bytes of the rows that one call into C++ may write
_STRETCH = 0.1  # seconds after which C++ returns, so that the progress bar moves


class Saver(Protocol):
    """What a driver needs from a checkpoint."""

    def seconds_left(self) -> float:
        """How long the evaluations that finish from now on may wait to be saved."""

    def keep_up(self) -> bool:
        """Save the run if that is due, and return whether all evaluations are saved."""


class Driver:
    """Unless it is `asynchronous`, a batch is proposed only when the one before is complete."""

    def __init__(
        self,
        run: Run,
        evaluator: Evaluator,
        interrupts: Interrupts,
        saver: Saver | None = None,
        asynchronous: bool = False,
        max_time: float = math.inf,
    ) -> None:
        self.interrupts, self.deadline = interrupts, time.perf_counter() + max_time
        self._run, self._evaluator, self._saver = run, evaluator, saver
        self._asynchronous, self._is_serial = asynchronous, isinstance(evaluator, Serial)
        self._calls = evaluator.block_calls if isinstance(evaluator, Serial) else None
        source = self._calls.compiled if self._calls else run.problem._kernel()
        self._source = source if self._is_serial else None  # of the values of a block
        self._n_running, self._is_saved = 0, True
        self._queue: deque[Job] = deque()
        self._queue_pending()  # left by ask, by an exception, or in a checkpoint

    def advance(self, max_evals: int, last_generation: int, pause: int) -> None:
        """Start what evaluations the limits allow, and wait for some.

        A block of rows may go on by itself until the generation `pause` is complete.
        """
        run, saver = self._run, self._saver
        self.interrupts.check()
        patience = run.failures.patience(run.n_evals, run.pop_size)
        seconds = min(self.deadline - time.perf_counter(), _STRETCH)
        seconds = min(seconds, saver.seconds_left()) if saver else seconds
        self.interrupts.watch.allow(seconds, max(patience, 1))
        if self._source is not None and run.can_loop:
            self._loop(self._block_size(max_evals, min(last_generation, pause)))
        else:
            self._start_jobs(max_evals, last_generation)
            if run.is_exhausted and not run.pending:
                return
            for _ in self._collect():  # a free worker need not wait until the others are told
                if self._queue and self._evaluator.capacity > 1:
                    self._start_jobs(max_evals, None)
        self._is_saved = saver is None or saver.keep_up()
        run.failures.check(run.n_evals, run.pop_size)

    def is_out_of_time(self) -> bool:
        """A run goes on until it has one evaluation, unless nobody could make that."""
        if time.perf_counter() < self.deadline:
            return False
        if not (self._run.n_evals or self._evaluator.has_workers):
            raise EvaluationError("no worker has joined within max_time")
        return self._run.n_evals > 0

    def finish(self) -> None:
        """Wait for the evaluations that are running, and cancel the others."""
        if self._n_running:
            self._evaluator.cancel_queued()
        while self._n_running:
            self.interrupts.check()
            for _ in self._collect():
                pass
            self._is_saved = self._saver is None or self._saver.keep_up()

    def salvage(self, error: BaseException) -> None:
        """Tell the run what has succeeded by the time that an error ends it.

        Failures are left out, since they may have the same cause, such as a signal. If the disk is
        full, the checkpoint has room for the evaluations that are running, so those may finish.
        """
        if self._is_serial:
            return
        with contextlib.suppress(Exception):
            if isinstance(error, NoRoom):
                return self.finish()
            for job, outcome in self._evaluator.collect(0):
                if outcome is not None and outcome.values.succeeded.all():
                    self._run.tell(job.ids, outcome.values)

    def _start_jobs(self, max_evals: int, last_generation: int | None) -> None:
        """Without `last_generation`, it starts only the jobs that are already proposed."""
        run, evaluator = self._run, self._evaluator
        while evaluator.has_room() and (left := max_evals - run.n_evals - self._n_running) > 0:
            if self._is_past_deadline() or self.interrupts.watch.interrupt_waits:
                break
            if not self._queue and (
                last_generation is None or not self._ask(left, last_generation)
            ):
                break
            job = self._first_rows(self._queue.popleft(), left)
            evaluator.submit(job)
            self._n_running += len(job.ids)

    def _collect(self) -> Iterator[None]:
        """Tell the run what has finished, and yield after each job."""
        wait = POLL if self._is_saved or not self._saver else self._saver.seconds_left()
        finished = self._evaluator.collect(wait)
        if self._is_serial:  # the other evaluators wait only briefly, so Ctrl-C can wait too
            finished = iter(partial(self.interrupts.allowing, next, finished, None), None)
        for job, outcome in finished:
            self._n_running -= len(job.ids)
            if outcome is None:
                self._queue.appendleft(job)
                continue
            values, reasons, notes = outcome
            if not self._is_serial and not values.succeeded.all():
                self.interrupts.check()  # the same signal may have ended the evaluation
            self._run.tell(self._first_rows(job, len(values)).ids, values, reasons)
            self._warn_once(notes)
            yield

    def _is_past_deadline(self) -> bool:
        return self._run.n_evals > 0 and time.perf_counter() >= self.deadline

    def _ask(self, most: int, last_generation: int) -> bool:
        run = self._run
        if run.is_exhausted or (run.pending and not self._asynchronous):
            return False
        run.release()
        count = min(1 if self._asynchronous and run.started else run.batch_size(), most)
        if run.started:
            count = min(count, last_generation * run.pop_size - run.n_proposed)
        elif run.pending:  # the first population is still out, and more designs cannot hurt it
            count = min(count, last_generation, 1)
        if count > 0:
            self._queue_jobs(run.ask(count))
        return len(self._queue) > 0

    def _queue_pending(self) -> None:
        if self._run.pending:
            self._queue_jobs(np.array(list(self._run.pending)))

    def _queue_jobs(self, ids: Ints) -> None:
        table, is_shared = self._run.table, self._calls or self._run.problem.vectorized
        X = table.X.take(table.places(ids), axis=0)
        size = max(-(-len(ids) // self._evaluator.capacity), 1) if is_shared else 1
        self._queue.extend(Job(X[i : i + size], ids[i : i + size]) for i in range(0, len(X), size))

    def _first_rows(self, job: Job, count: int) -> Job:
        """Cut a job to `count` rows. The others go back to the queue."""
        if count >= len(job.ids):
            return job
        self._queue.appendleft(Job(job.X[count:], job.ids[count:]))
        return Job(job.X[:count], job.ids[:count])

    def _loop(self, count: int) -> None:
        run, calls, watch = self._run, self._calls, self.interrupts.watch
        run.loop(self._source, count, run.setup.batch_size, watch, calls.take if calls else None)
        self._queue_pending()
        self._warn_once(calls.notes if calls else ())

    def _block_size(self, max_evals: int, generation: int) -> int:
        run, batch_size = self._run, self._run.setup.batch_size
        count = run.pop_size - run.n_proposed % run.pop_size
        if count % batch_size == run.pop_size % batch_size == 0:
            # The batches end with each generation anyway, so several can run at once.
            count = max(count, generation * run.pop_size - run.n_proposed)
        n_rows = min(_MOST_IN_BLOCK // run.table.row_bytes, run.memory.usual_rows // 8)
        n_batches = max(n_rows // batch_size, 1)
        return min(count, max_evals - run.n_evals, n_batches * batch_size)

    def _warn_once(self, notes: Collection[str]) -> None:
        if notes and (new := set(notes) - self._run.warned):
            self._run.warned |= new
            warn_of(new)
