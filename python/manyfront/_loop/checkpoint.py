"""A run's events in a file, and the run again from those.

No state of an algorithm is stored. A replay calls its propose and accept as the run did, with the
stored designs and values, and so without the user's function. That gives the same bits on the same
build, and on any other it gives a search that has seen the same evaluations.
"""

from __future__ import annotations

import dataclasses
import os
import shutil
import tempfile
import time
import weakref
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import ArrayLike

from .. import _records
from .._arrays import Floats, Ints
from .._records import Record
from ..algorithms import Algorithm
from ..population import Population
from ..problems import Problem
from .descriptions import describe_algorithm, describe_problem, first_difference, rebuild_algorithm
from .setup import Setup, usual_batch_size
from .state import RunState

_KIND = "checkpoint"
_COMMIT_EVERY = 1.0  # seconds
_MOST_IN_MEMORY = 2**24  # bytes


class Checkpoint:
    """Appends a run's events to a file: the user's, or a temporary one."""

    def __init__(self, state: RunState, file: IO[bytes], durable: bool) -> None:
        self._file, self._durable = file, durable
        self._committed_at = time.monotonic()
        self._is_covered = True  # whether the events hold the whole population
        self._close_file = weakref.finalize(self, file.close)
        state.checkpoint = self

    def proposed(self, proposals: Floats) -> None:
        self._append({"event": "propose", "X": proposals})

    def recorded(
        self, batch: int, rows: Ints, values: Population, reasons: Sequence[str], seconds: float
    ) -> None:
        where = {"event": "record", "batch": batch, "rows": rows, "seconds": seconds}
        table = np.concatenate([values.F, values.G, values.H], axis=1)
        self._append(where | {"values": table, "reasons": list(reasons)})

    def released(self) -> None:
        self._append({"event": "release"})

    def steered(self, points: ArrayLike | None) -> None:
        self._append({"event": "steer", "points": points})

    def swept(self, count: int, state: RunState) -> None:
        """A sweep is cheaper to repeat than to store, so only its population is, now and then."""
        self._is_covered = False
        due = self._is_due()
        self._append({"event": "sweep", "count": count, "seconds": state.seconds})
        if due:
            self._cover(state)

    def save(self, state: RunState, path: Path) -> None:
        self._cover(state)
        if path.is_file():
            if self._durable and os.path.samestat(path.stat(), os.fstat(self._file.fileno())):
                return self._commit()
            with path.open("rb") as old:
                _records.lock(old, path)  # or its run would write on to a file that is gone
        end = self._file.tell()
        with _records.replacing(path) as copy:
            try:
                copy.write(_records.head(_KIND, end))
                self._file.seek(_records.HEAD_SIZE)
                shutil.copyfileobj(self._file, copy)
            finally:
                self._file.seek(end)

    def close(self, state: RunState) -> None:
        try:
            self._cover(state)
            self._commit()
        finally:
            state.checkpoint = None
            self._close_file()

    def _cover(self, state: RunState) -> None:
        if not self._is_covered:
            self._append({"event": "population", **vars(state.search.population)})
            self._is_covered = True

    def _append(self, record: Record) -> None:
        end = self._file.tell()
        try:
            self._file.write(_records.pack(record))
            self._file.flush()
        except BaseException:  # later records must not follow a torn one
            self._file.seek(end)
            raise
        if self._is_due():
            self._commit()

    def _is_due(self) -> bool:
        return self._durable and time.monotonic() - self._committed_at >= _COMMIT_EVERY

    def _commit(self) -> None:
        """The head vouches only for what is on the disk, so a power cut leaves a valid file."""
        end = self._file.tell()
        os.fsync(self._file.fileno())
        try:
            self._file.seek(0)
            self._file.write(_records.head(_KIND, end))
        finally:
            self._file.seek(end)
        self._committed_at = time.monotonic()


def begin_in_memory(problem: Problem, setup: Setup) -> RunState:
    state, file = RunState(problem, setup), tempfile.SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115
    file.write(_beginning(state))
    Checkpoint(state, file, durable=False)
    return state


def load(path: Path, problem: Problem, algorithm: Algorithm | None) -> RunState:
    """The file stays as it is."""
    with path.open("rb") as source:
        state = _replayed(source, path, problem, algorithm, None)
        end, file = source.tell(), tempfile.SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115
        source.seek(0)
        shutil.copyfileobj(source, file)
    file.truncate(file.seek(end))
    Checkpoint(state, file, durable=False)
    return state


def begin_or_resume(
    path: Path, problem: Problem, setup: Setup, parallel: bool, own_algorithm: bool, own_seed: bool
) -> RunState:
    """An algorithm or a seed that the user did not give is the file's."""
    state = None
    if not path.exists():
        state = RunState(problem, setup)
        with _records.replacing(path) as new:
            new.write(_beginning(state))
    file = path.open("r+b")
    try:
        _records.lock(file, path)
        if state is None:
            state = _replayed(
                file, path, problem, setup.algorithm if own_algorithm else None, setup
            )
            if own_seed and state.setup.seed != setup.seed:
                raise _foreign(path, "seed", f"{state.setup.seed} there, {setup.seed} here")
            file.truncate()
            if parallel:  # a run that began child by child would keep one worker busy
                size = usual_batch_size(state.algorithm, problem, parallel)
                state.setup = dataclasses.replace(state.setup, batch_size=size)
        file.seek(0, os.SEEK_END)
    except BaseException:
        file.close()
        raise
    Checkpoint(state, file, durable=True)
    return state


def _beginning(state: RunState) -> bytes:
    setup = state.setup
    record = _records.pack(
        vars(setup)
        | {
            "problem": describe_problem(state.problem),
            "algorithm": describe_algorithm(setup.algorithm),
            "pop_size": state.pop_size,
            "known": vars(setup.known),
        }
    )
    return _records.head(_KIND, _records.HEAD_SIZE + len(record)) + record


def _foreign(path: Path, what: str, difference: str) -> ValueError:
    return ValueError(f"{path} belongs to another {what} ({difference}); choose another file")


def _replayed(
    file: IO[bytes], path: Path, problem: Problem, algorithm: Algorithm | None, call: Setup | None
) -> RunState:
    """What to keep and when to stop are up to the present `call`."""
    records = _records.read(file, _KIND, path)
    try:
        first = next(records)
        if difference := first_difference(first["problem"], describe_problem(problem)):
            raise _foreign(path, "problem", difference)
        algorithm = algorithm or rebuild_algorithm(first["algorithm"])
        if difference := first_difference(first["algorithm"], describe_algorithm(algorithm)):
            raise _foreign(path, "algorithm", difference)
        keeps = (vars(call) if call else first).items()
        setup = Setup(
            dataclasses.replace(algorithm, pop_size=first["pop_size"]),
            first["seed"],
            first["batch_size"],
            first["x0"],
            Population(**first["known"]),
            **{key: value for key, value in keeps if key in ("archive", "log", "stagnation")},
        )
        state = RunState(problem, setup)
        _replay(state, records)
    except (KeyError, IndexError, StopIteration) as error:
        raise _records.damaged(path, f"its events do not fit together ({error!r})") from error
    state.failures.in_a_row.clear()  # whatever made them fail may have been mended
    return state


def _replay(state: RunState, events: Iterator[Record]) -> None:
    problem = state.problem
    for event in events:
        kind = event["event"]
        if "seconds" in event:
            state.set_clock(event["seconds"])
        if kind == "propose":
            state.propose(len(event["X"]), event["X"])
        elif kind == "record":
            batch = {one.number: one for one in state.open}[event["batch"]]
            F, G, H = problem._shapes.of_flat(event["values"])
            values = problem._population(batch.X[event["rows"]], F, G, H)
            state.record(batch, event["rows"], values, event["reasons"])
        elif kind == "release":
            state.release()
        elif kind == "sweep":
            _sweep_again(state, event["count"])
        elif kind == "steer":
            state.steer(event["points"])
        elif not np.array_equal(event["X"], state.search.population.X):  # another build's sweeps
            state.offer(Population(*(event[key] for key in ("X", "F", "G", "H", "cv"))))


def _sweep_again(state: RunState, count: int) -> None:
    if state.can_sweep():
        return state.sweep(count)
    number = state.n_batches
    while count > 0:
        batch = state.propose(min(count, state.batch_size()))
        state.record(batch, batch.all_rows, state.problem.evaluate(batch.X))
        count -= len(batch.X)
    state.n_batches = number  # as later events count them
