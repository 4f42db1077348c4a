"""A run again, from the events in its checkpoint.

No state of an algorithm is stored. A replay calls its propose and accept as the run did, with the
stored designs and values, and so without the user's function. That gives the same bits on the same
build, and on any other it gives a search that has seen the same evaluations.
"""

import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import numpy as np

from .. import _core
from .._storage import records
from .._storage.populations import restored_population
from .._storage.records import Record
from ..algorithms import Algorithm
from ..problems import Problem
from .descriptions import (
    describe_algorithm,
    first_difference,
    problem_difference,
    rebuild_algorithm,
)
from .setup import Setup
from .state import RunState

KIND = "checkpoint"


def foreign(path: Path, what: str, difference: str) -> ValueError:
    return ValueError(f"{path} belongs to another {what} ({difference}); choose another file")


def replayed(
    file: IO[bytes], path: Path, problem: Problem, algorithm: Algorithm | None, call: Setup | None
) -> RunState:
    """What to keep and when to stop are up to the present `call`."""
    events = records.read(file, KIND, path)
    try:
        first = next(events)
        if difference := problem_difference(first, problem):
            raise foreign(path, "problem", difference)
        algorithm = algorithm or rebuild_algorithm(first["algorithm"])
        if difference := first_difference(first["algorithm"], describe_algorithm(algorithm)):
            raise foreign(path, "algorithm", difference)
        stored = first["algorithm"]["settings"]
        older: Record = {key: value for key, value in algorithm._before_added if key not in stored}
        keeps = (vars(call) if call else first).items()
        setup = Setup(
            dataclasses.replace(algorithm, pop_size=first["pop_size"], **older),
            first["seed"],
            first["batch_size"],
            first["x0"],
            restored_population(first["known"]),
            **{key: value for key, value in keeps if key in ("archive", "log", "stagnation")},
            tailored=first.get("tailored", False),
        )
        state = RunState(problem, setup)
        _replay(state, events)
    except (KeyError, IndexError, StopIteration) as error:
        raise records.damaged(path, f"its events do not fit together ({error!r})") from error
    if state.first is not None:
        state.first.waits = True
    state.failures.in_a_row.clear()  # whatever made them fail may have been mended
    return state


def _replay(state: RunState, events: Iterator[Record]) -> None:
    for event in events:
        kind = event["event"]
        if "seconds" in event:
            state.set_clock(event["seconds"])
        if state.first is not None:
            state.first.waits = "waits" in event
        if kind == "propose":
            designs = (
                event["designs"] if "designs" in event else state.encoding.decisions(event["X"])
            )
            state.propose(event.get("count", len(designs)), (event["X"], designs))
        elif kind == "record":
            batch = {one.number: one for one in state.open}[event["batch"]]
            values = state.problem._of_table(
                batch.X[event["rows"]], event["values"], event.get("extras")
            )
            state.record(batch, event["rows"], values, event["reasons"])
        elif kind == "release":
            state.release()
        elif kind == "sweep":
            _sweep_again(state, event["count"])
        elif kind == "steer":
            state.steer(event["points"])
        elif not np.array_equal(event["X"], state.search.population.X):  # another build's sweeps
            state.offer(restored_population(event))


def _sweep_again(state: RunState, count: int) -> None:
    if state.can_sweep():
        return state.sweep(count, _core.WatchedProblem(state.kernel, _core.Watch()))
    number = state.n_batches
    while count > 0:
        batch = state.propose(min(count, state.batch_size()))
        state.record(batch, batch.all_rows, state.problem.evaluate(batch.X))
        count -= len(batch.X)
    state.n_batches = number  # as later events count them
