"""The events of a checkpoint of format 1, which holds no values of a built-in problem."""

import numpy as np

from .. import _core
from .._storage.populations import restored_population
from .._storage.records import Record
from .state import RunState


def replay_format1(state: RunState, events: list[Record]) -> None:
    numbered = []  # the batches, without those of sweeps
    state.set_waiting(False)
    for event in events:
        kind = event["event"]
        if "seconds" in event:
            state.set_clock(event["seconds"])
        if kind == "propose":
            designs = state.encoding.decisions(event["X"])
            numbered.append(state.propose(len(designs), (event["X"], designs)))
        elif kind == "record":
            batch = numbered[event["batch"]]
            values = state.problem._of_table(batch.X[event["rows"]], event["values"])
            state.record(batch, event["rows"], values, event["reasons"])
        elif kind == "release":
            state.release()
        elif kind == "sweep":
            _sweep_again(state, event["count"])
        elif kind == "steer":
            state.steer(event["points"])
        elif not np.array_equal(event["X"], state.search.population.X):  # another build's sweeps
            state.offer(restored_population(event))
        if state.journal is not None:
            state.journal.keep_up()
    state.set_waiting(True)


def _sweep_again(state: RunState, count: int) -> None:
    if state.can_sweep():
        return state.sweep(count, _core.WatchedProblem(state.kernel, _core.Watch(), state.recorder))
    while count > 0:
        batch = state.propose(min(count, state.batch_size()))
        state.record(batch, batch.all_rows, state.problem.evaluate(batch.X))
        count -= len(batch.X)
