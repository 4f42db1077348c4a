"""A run again, from the events in its checkpoint.

A replay calls the search's propose and accept as the run did, with the stored designs and values,
and so without the user's function. That gives the same bits on the same build, and on any other it
gives a search that has seen the same evaluations. Up to the last snapshot, the search is left out.
"""

import struct
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

import numpy as np

from .. import _core
from .._storage import records
from .._storage.populations import restored_population
from .._storage.records import Record
from ..algorithms import Algorithm
from ..problems import Problem
from . import snapshots
from .descriptions import algorithm_difference, problem_difference, rebuild_algorithm
from .entries import Event
from .replay_format1 import replay_format1
from .setup import Setup, stored_choices
from .state import RunState

KIND = "checkpoint"


def foreign(path: Path, what: str, difference: str) -> ValueError:
    return ValueError(f"{path} belongs to another {what} ({difference}); choose another file")


class Stored:
    """What a checkpoint holds, which may still grow. `end` is the length of its whole part."""

    def __init__(self, file: IO[bytes], path: Path) -> None:
        self.path, (self.format, committed) = path, records.read_head(file, KIND, path)
        found = records.read(file, KIND, path)
        self.header: Record = next(found, {})
        self._old_events = list(found) if self.format < 2 else []
        self._events: list[Event] = []
        self.end = file.tell()
        try:
            self.seed, problem = self.header["seed"], self.header["problem"]
            if self.format >= 2:
                n_values = len(problem["objectives"]) + problem["n_ieq"] + problem["n_eq"]
                events, size = _core.read_entries(file.read(), self.header["x0"].shape[1], n_values)
                self._events, self.end = [Event(*event) for event in events], self.end + size
        except KeyError as error:
            raise self._damaged(error) from error
        if self.end < committed:
            raise records.damaged(path, f"the entry at byte {self.end:,} is cut short or changed")

    def replayed(
        self,
        problem: Problem,
        algorithm: Algorithm | None,
        call: Setup | None,
        attach: Callable[[RunState], None] = lambda state: None,
    ) -> RunState:
        """What to keep and when to stop are up to the present `call`. A run of an older format
        gets a journal by `attach` before its events are repeated, which migrates it."""
        first = self.header
        try:
            if difference := problem_difference(first, problem):
                raise foreign(self.path, "problem", difference)
            algorithm = algorithm or rebuild_algorithm(first["algorithm"])
            described = first["algorithm"]
            if "choices" not in first and (described["name"], algorithm.name) == (
                "auto",
                "ray-emoa",
            ):
                described = described | {"name": algorithm.name}
            if difference := algorithm_difference(described, algorithm):
                raise foreign(self.path, "algorithm", difference)
            return self.run(problem, self.setup(algorithm, call), attach)
        except (KeyError, IndexError) as error:
            raise self._damaged(error) from error

    def setup(self, algorithm: Algorithm, call: Setup | None) -> Setup:
        first = self.header
        keeps = (vars(call) if call else first).items()
        return Setup(
            algorithm,
            first["seed"],
            first["batch_size"],
            first["x0"],
            restored_population(first["known"]),
            **{key: value for key, value in keeps if key in ("archive", "log", "stagnation")},
            tailored=first.get("tailored", False),
            choices=stored_choices(first),
            guided_batch_size=first.get("guided_batch_size", 1),
        )

    def run(
        self,
        problem: Problem,
        setup: Setup,
        attach: Callable[[RunState], None] = lambda state: None,
    ) -> RunState:
        state = RunState(problem, setup)
        if self.format < 2:
            attach(state)
            replay_format1(state, self._old_events)
        else:
            state, n_done = self._skimmed(state)
            for event in self._events[n_done:]:
                self._repeat(state, event)
        state.failures.in_a_row.clear()  # whatever made them fail may have been mended
        return state

    def _skimmed(self, state: RunState) -> tuple[RunState, int]:
        """The state at the last snapshot that fits, and the number of events before that."""
        for place, event in reversed(list(enumerate(self._events))):
            found = records.unpack(event.tails[0], self.path) if event.tag == "J" else {}
            if found.get("event") == "snapshot" and snapshots.fits(found, state):
                state.skims = True
                for earlier in self._events[:place]:
                    self._repeat(state, earlier)
                state.skims = False
                with suppress(ValueError, KeyError, zlib.error):
                    snapshots.restore(found, state)
                    return state, place
                return RunState(state.problem, state.setup), 0
        return state, 0

    def _repeat(self, state: RunState, event: Event) -> None:
        if event.tag == "E":
            _repeat_batches(state, event)
        elif event.tag == "P":
            state.propose(event.number, (event.proposals, event.designs(state.encoding)))
        elif event.tag == "V":
            batch = state.open[-1 - event.number]
            rows = np.arange(event.first_row, event.first_row + len(event.table))
            state.record(batch, rows, *event.values(state.problem, batch.X[rows]))
        elif event.tag == "R":
            state.release()
        elif event.tag == "T":
            state.set_clock(*struct.unpack("<d", event.tails[0]))
        elif (other := records.unpack(event.tails[0], self.path))["event"] == "steer":
            with suppress(TypeError):  # from an algorithm that only stands in for the run's
                state.steer(other["points"])
        elif other["event"] == "offer":
            state.offer(restored_population(other))
        elif other["event"] == "memo":
            if (guide := state.search._guide()) is not None:
                guide._recall(other)
        elif other["event"] == "waits":
            state.set_waiting(other["waits"])

    def _damaged(self, error: Exception) -> ValueError:
        return records.damaged(self.path, f"its events do not fit together ({error!r})")


def _repeat_batches(state: RunState, event: Event) -> None:
    designs, size = event.designs(state.encoding), event.number
    values, reasons = event.values(state.problem, designs)
    for first in range(0, len(designs), size):
        if state.skims and state.started:
            return state.skim(event.proposals[first:], values[first:], reasons[first:])
        rows = slice(first, first + size)
        batch = state.propose(size, (event.proposals[rows], designs[rows]))
        state.record(batch, batch.all_rows, values[rows], reasons[rows])
