"""A run's events in a file."""

from __future__ import annotations

import dataclasses
import os
import shutil
import tempfile
import time
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import ArrayLike

from .. import _records
from .._arrays import Floats, Ints
from .._files import lock, replacing
from .._records import Record
from ..algorithms import Algorithm
from ..population import Population
from ..problems import Problem
from .descriptions import describe_algorithm, describe_problem
from .replay import KIND, foreign, replayed
from .setup import Setup, usual_batch_size
from .state import RunState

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
                lock(old, path)  # or its run would write on to a file that is gone
        end = self._file.tell()
        with replacing(path) as copy:
            try:
                copy.write(_records.head(KIND, end))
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
            self._file.write(_records.head(KIND, end))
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
        state = replayed(source, path, problem, algorithm, None)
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
        with replacing(path) as new:
            new.write(_beginning(state))
    file = path.open("r+b")
    try:
        lock(file, path)
        if state is None:
            state = replayed(file, path, problem, setup.algorithm if own_algorithm else None, setup)
            if own_seed and state.setup.seed != setup.seed:
                raise foreign(path, "seed", f"{state.setup.seed} there, {setup.seed} here")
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
    return _records.head(KIND, _records.HEAD_SIZE + len(record)) + record
