"""A run's events in a file."""

import dataclasses
import os
import shutil
import weakref
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from .._storage import records
from .._storage.files import lock, replacing
from .._storage.growing_file import GrowingFile
from .._storage.populations import stored_extras, stored_population
from .._storage.records import Record
from ..algorithms import Algorithm
from ..population import Population
from ..problems import Problem
from .batch import Batch
from .descriptions import describe_algorithm, describe_problem
from .replay import KIND, foreign, replayed
from .setup import Setup, usual_batch_size
from .state import RunState


class Checkpoint:
    """The journal of a run, in the user's file or a temporary one."""

    def __init__(self, state: RunState, file: GrowingFile) -> None:
        # A strong reference both ways would keep the file open until a garbage collection.
        self._state: RunState = weakref.proxy(state)
        self._file, self.is_durable = file, file.durable
        self._is_covered = True  # whether the events hold the whole population
        state.journal = self

    def proposed(self, proposals: Floats, designs: Floats, count: int) -> None:
        event: Record = {"event": "propose", "X": proposals}
        if not self._state.encoding.is_exact:
            event["designs"] = designs
        self._file.append(event if count == len(proposals) else event | {"count": count})

    def recorded(
        self, batch: Batch, rows: ArrayLike, values: Population, reasons: Sequence[str]
    ) -> None:
        where = {"batch": batch.number, "rows": rows, "seconds": self._state.seconds}
        table = np.concatenate([values.F, values.G, values.H], axis=1)
        event = {"event": "record", **where, "values": table, "reasons": list(reasons)}
        self._add_values(event | stored_extras(values))

    def released(self) -> None:
        self._add_values({"event": "release"})

    def steered(self, points: ArrayLike | None) -> None:
        self._file.append({"event": "steer", "points": points})

    def swept(self, count: int) -> None:
        """A sweep is cheaper to repeat than to store, so only its population is, now and then."""
        self._is_covered, due = False, self._file.is_due()
        self._file.append({"event": "sweep", "count": count, "seconds": self._state.seconds})
        if due:
            self._cover()

    def save(self, path: Path) -> None:
        self._cover()
        self._file.copy_to(path)

    def close(self) -> None:
        try:
            self._cover()
            self._file.commit()
        finally:
            self._state.journal = None
            self._file.close()

    def _add_values(self, event: Record) -> None:
        self._file.append(event if self._state.started else event | {"waits": True})

    def _cover(self) -> None:
        """Not after a step that was broken off, which a replay will finish."""
        if not (self._is_covered or self._state.is_broken_off):
            self._file.append({"event": "population", **vars(self._state.search.population)})
            self._is_covered = True


def begin_in_memory(problem: Problem, setup: Setup) -> RunState:
    state, temporary = RunState(problem, setup), GrowingFile(KIND)
    temporary.file.write(_beginning(state))
    Checkpoint(state, temporary)
    return state


def load(path: Path, problem: Problem, algorithm: Algorithm | None) -> RunState:
    """The file stays as it is."""
    with path.open("rb") as source:
        state = replayed(source, path, problem, algorithm, None)
        end, temporary = source.tell(), GrowingFile(KIND)
        source.seek(0)
        shutil.copyfileobj(source, temporary.file)
    temporary.file.truncate(temporary.file.seek(end))
    Checkpoint(state, temporary)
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
    Checkpoint(state, GrowingFile(KIND, file))
    return state


def _beginning(state: RunState) -> bytes:
    described = {
        "problem": describe_problem(state.problem),
        "algorithm": describe_algorithm(state.setup.algorithm),
        "pop_size": state.pop_size,
        "known": stored_population(state.setup.known),
    }
    return records.with_head(KIND, vars(state.setup) | described)
