"""A run whose evaluations are the trials of an Optuna study."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState

from .._loop.batch import Batch
from .._loop.setup import Setup
from .._loop.state import RunState
from ..algorithms import Algorithm
from ..problems import Problem
from ._optuna_space import SearchSpace


class TrialRun:
    """Each trial is a batch of one design. What it has really used replaces the proposal, as in a
    checkpoint, so the run need not know who chose the parameters."""

    def __init__(
        self,
        space: SearchSpace,
        directions: Sequence[StudyDirection],
        constraints: tuple[str, ...],
        algorithm: Algorithm,
        seed: int,
        noisy: bool,
    ) -> None:
        self.space, self.constraints = space, constraints
        problem = Problem(
            None,
            space.variables,
            len(directions),
            len(constraints),
            maximize=[one == StudyDirection.MAXIMIZE for one in directions],
            repair=space.canonical if space.conditions else None,
            noisy=noisy,
        )
        self._state = RunState(problem, Setup.checked(problem, algorithm, seed, None, False, False))
        self._open: dict[int, Batch] = {}
        self._finished: set[int] = set()

    def catch_up(self, trials: Sequence[FrozenTrial], but: int) -> None:
        for trial in [one for one in trials if one.number not in self._finished]:
            if trial.number != but and (trial.params or trial.state.is_finished()):
                self._follow(trial)

    def propose(self, number: int) -> dict[str, Any]:
        """The parameters of that trial, which are random once all designs have been tried."""
        if number not in self._open:
            if self._state.is_exhausted or not len((batch := self._state.propose(1)).X):
                encoding = self._state.encoding
                point = encoding.space.sample(1, self._state.rng)
                return self.space.params(encoding.decisions(point)[0])
            self._open[number] = batch
        return self.space.params(self._open[number].X[0])

    def _follow(self, trial: FrozenTrial) -> None:
        state, batch = self._state, self._open.get(trial.number)
        x = self.space.design(trial, None if batch is None else batch.X[0])
        if x is not None and (batch is None or (x != batch.X[0]).any()):
            point = state.encoding.points(x[None])
            if batch is None:
                batch = self._open[trial.number] = state.propose(1, (point, x[None]))
            else:
                batch.proposals[:], batch.X[:] = point, x
                state.screen.compiled.note(point, x[None])
        if not trial.state.is_finished():
            return
        self._finished.add(trial.number)
        if batch is None:
            return
        del self._open[trial.number]
        if x is None:  # it has used other values, which say nothing about the proposal
            state.withdraw(batch)
            return
        table = np.full((1, state.problem.n_obj + len(self.constraints)), np.nan)
        if trial.state == TrialState.COMPLETE:
            given = trial.constraints
            table[0] = [*trial.values, *(given.get(name, 0) for name in self.constraints)]
        state.record(batch, batch.all_rows, state.problem._of_table(batch.X, table))
