"""A run's events in a file."""

import os
import struct
import weakref
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from .._base.tracebacks import warn
from .._storage import records
from .._storage.files import NoRoom, lock, replacing
from .._storage.growing_file import GrowingFile
from .._storage.populations import stored_population
from .._storage.records import Record
from ..algorithms import Algorithm
from ..errors import CheckpointWarning
from ..population import Population
from ..problems import Problem
from .descriptions import describe_algorithm, describe_problem
from .entries import note_of
from .fingerprints import changed_code, fingerprint
from .replay import KIND, Stored, foreign
from .setup import Setup
from .snapshots import snapshot_of
from .state import RunState

_MOST_WAITING = 2**16  # bytes that a temporary file is behind
_NOTE_ROOM = 200  # bytes for each evaluation
# A snapshot follows so many times its own size in events: while a run goes on, and at its end.
_SNAPSHOT_GAPS = 12, 3


class Checkpoint:
    """The journal of a run, in the user's file or a temporary one."""

    def __init__(self, state: RunState, file: GrowingFile) -> None:
        # A strong reference both ways would keep the file open until a garbage collection.
        self._state: RunState = weakref.proxy(state)
        self._file, self._snapshot_at, self._snapshot_size = file, file.end, 2**10
        sink = file.append if file.durable else None
        self.recorder = _core.Recorder(
            state.encoding.compiled, state.encoding.is_exact, sink, note_of
        )
        numbers = state.problem.n_var * (2 - state.encoding.is_exact) + sum(state.problem._shapes)
        self._evaluation_size = 8 * numbers + 32 + _NOTE_ROOM * bool(state.problem._outputs.kept)
        self._error: OSError | None = None
        state.journal = self

    def proposed(self, proposals: Floats, designs: Floats, count: int) -> None:
        self.recorder.proposed(proposals, designs, count)

    def recorded(self, batch: int, rows: Ints, values: Population, reasons: Sequence[str]) -> None:
        table, notes = np.concatenate([values.F, values.G, values.H], axis=1), []
        if any(reasons) or values.extras:
            kept = [values.extras[name].tolist() for name in self._state.problem._outputs.kept]
            notes = [
                (reasons[i] if reasons else None, [one[i] for one in kept])
                for i in range(len(rows))
            ]
        starts = [0, *(np.flatnonzero(np.diff(rows) != 1) + 1).tolist()] if len(rows) > 1 else [0]
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
            note = note_of(*notes[start:end]) if notes else b""
            self.recorder.recorded(batch, rows[start], table[start:end], note)
        try:
            self._write()
        except OSError as error:  # the run takes the values first
            self._error = error

    def released(self) -> None:
        self.recorder.other("R", b"")

    def noted(self, event: Record) -> None:
        self.recorder.other("J", records.body_of(event))

    def make_room(self, n_evals: int) -> None:
        self._file.reserve(self.recorder.size() + n_evals * self._evaluation_size + 4 * _NOTE_ROOM)

    def keep_up(self) -> None:
        if error := self._error:
            self._error = None
            raise error
        if self._file.durable:
            self._add_snapshot(_SNAPSHOT_GAPS[0])
        if self._file.is_due():
            self._add_clock()
            self._file.commit()
        self._write()

    def save(self, path: Path) -> None:
        self._add_snapshot(_SNAPSHOT_GAPS[1])
        self._add_clock()
        self._file.copy_to(path)

    def close(self) -> None:
        try:
            self._file.append(self.recorder.take())
            with suppress(NoRoom):  # these only save time
                self._add_snapshot(_SNAPSHOT_GAPS[1])
                self._add_clock()
            self._file.file.truncate(self._file.end)
            self._file.commit()
        finally:
            self._state.journal = None
            self._file.close()

    def _write(self) -> None:
        if self.recorder.size() > _MOST_WAITING * (not self._file.durable):
            self._file.append(self.recorder.take())

    def _add_clock(self) -> None:
        self.recorder.other("T", struct.pack("<d", self._state.seconds))
        self._file.append(self.recorder.take())

    def _add_snapshot(self, gap: int) -> None:
        end = self._file.end + self.recorder.size()
        if end - self._snapshot_at >= gap * self._snapshot_size and (
            found := snapshot_of(self._state)
        ):
            self._snapshot_size = len(body := records.body_of(found))
            if end - self._snapshot_at >= gap * len(body):
                self._file.reserve(self.recorder.size() + len(body) + 16)
                self.recorder.other("J", body)
                self._snapshot_at = end + len(body)


def begin_in_memory(problem: Problem, setup: Setup) -> RunState:
    state = RunState(problem, setup)
    _attach_temporary(state)
    return state


def load(path: Path, problem: Problem, algorithm: Algorithm | None) -> RunState:
    """The file stays as it is."""
    with path.open("rb") as source:
        stored = Stored(source, path)
        state = _replayed(stored, problem, algorithm, None)
        if state.journal is None:
            source.seek(0)
            (temporary := GrowingFile(KIND)).append(source.read(stored.end))
            Checkpoint(state, temporary)
    return state


def begin_or_resume(
    path: Path, problem: Problem, setup: Setup, slots: int, own_algorithm: bool, own_seed: bool
) -> RunState:
    """An algorithm or a seed that the user did not give is the file's."""
    state = None
    if not path.exists():
        state = RunState(problem, setup)
        with replacing(path) as new:
            new.write(_beginning(state))
    with ExitStack() as stack:
        file = _locked(path, stack)
        if state is None:
            with path.open("rb") as source:
                stored = Stored(source, path)
                if own_seed and stored.seed != setup.seed:
                    raise foreign(path, "seed", f"{stored.seed} there, {setup.seed} here")
                state = _replayed(
                    stored, problem, setup.algorithm if own_algorithm else None, setup
                )
            _warn_of_new_start_points(setup, state.setup, path)
            if isinstance(state.journal, Checkpoint):  # which has the run in today's format
                file.close()
                state.journal.save(path)
                file = _locked(path, stack)
            else:
                file.truncate(stored.end)
            if slots:  # a run that began child by child would keep one worker busy
                state.setup = state.setup.with_batches(problem, slots)
        file.seek(0, os.SEEK_END)
        stack.pop_all()
    Checkpoint(state, GrowingFile(KIND, file))
    return state


def _warn_of_new_start_points(given: Setup, stored: Setup, path: Path) -> None:
    now, before = ({*map(tuple, one.x0), *map(tuple, one.known.X)} for one in (given, stored))
    if count := len(now - before):
        warn(
            f"{path} was begun without {count:,} of the start points, so they are not used; "
            "to use them, choose another file",
            CheckpointWarning,
        )


def _locked(path: Path, stack: ExitStack) -> IO[bytes]:
    file = stack.enter_context(path.open("r+b", buffering=0))
    lock(file, path)
    return file


def _replayed(
    stored: Stored, problem: Problem, algorithm: Algorithm | None, call: Setup | None
) -> RunState:
    state = stored.replayed(problem, algorithm, call, _attach_temporary)
    changed = changed_code(stored.header.get("fingerprint", {}), fingerprint(problem))
    if changed and state.n_evals > state.failures.total:
        warn(
            f"{changed} has changed since {stored.path} was begun, so old and new values will mix; "
            "if the model's results differ now, choose another file",
            CheckpointWarning,
        )
    return state


def _attach_temporary(state: RunState) -> None:
    (temporary := GrowingFile(KIND)).append(_beginning(state))
    Checkpoint(state, temporary)


def _beginning(state: RunState) -> bytes:
    described = {
        "problem": describe_problem(state.problem),
        "built_in": state.problem._is_built_in,
        "fingerprint": fingerprint(state.problem),
        "algorithm": describe_algorithm(state.setup.algorithm),
        "pop_size": state.pop_size,
        "known": stored_population(state.setup.known),
    }
    return records.with_head(KIND, vars(state.setup) | described)
