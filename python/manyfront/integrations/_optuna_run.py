"""A run whose evaluations are the trials of an Optuna study."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState

from .._base.arrays import Floats
from .._loop.core import Run
from .._loop.setup import Setup
from .._loop.start_points import start_points
from ..algorithms import Algorithm
from ..problems import Problem
from ._optuna_pruning import estimate
from ._optuna_space import SearchSpace


class TrialRun:
    """Each trial is a row of the run's table. The parameters that it has really used replace the
    proposal, so the run need not know who chose them."""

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
            noisy=noisy,
        )
        designs, table = start_points(problem, None)
        self._run = Run(
            problem, Setup.checked(problem, algorithm, seed, designs, False, False), table
        )
        self._ids: dict[int, int] = {}  # of the trials that are running, by their numbers
        self._finished: set[int] = set()

    @property
    def is_idle(self) -> bool:
        return not self._ids

    def catch_up(self, trials: Sequence[FrozenTrial], but: int) -> None:
        for trial in [one for one in trials if one.number not in self._finished]:
            if trial.number != but and (trial.params or trial.state.is_finished()):
                self._follow(trial, trials)

    def propose(self, number: int) -> dict[str, Any]:
        """The parameters of that trial, which are random once all designs have been tried."""
        run = self._run
        if number not in self._ids:
            if run.is_exhausted or not len(ids := run.ask(1)):
                point = run.encoding.space.sample(1, run.rng)
                return self.space.params(run.encoding.decisions(point)[0])
            self._ids[number] = int(ids[0])
        return self.space.params(self._design(self._ids[number]))

    def _design(self, row_id: int) -> Floats:
        return np.asarray(self._run.table.X[self._run.table.places(np.array([row_id]))][0])

    def _follow(self, trial: FrozenTrial, trials: Sequence[FrozenTrial]) -> None:
        run, row_id = self._run, self._ids.get(trial.number)
        proposed = None if row_id is None else self._design(row_id)
        x = self.space.design(trial, proposed)
        x = None if x is None else run.problem._designs.encoding.deactivate(x[None])[0]
        values = self._values(trial, trials)
        if x is not None and (proposed is None or (x != proposed).any()):
            row_id = self._ids[trial.number] = run.adopt(x, row_id)
        if not trial.state.is_finished():
            return
        self._finished.add(trial.number)
        if self._ids.pop(trial.number, None) is None or row_id is None:
            return
        if x is None:  # other values than those proposed say nothing about those
            values[:] = np.nan
        is_hint = x is None or (np.isnan(values).any() and not np.isnan(values).all())
        solution = run.problem._of_table(self._design(row_id)[None], values)
        (run.hint if is_hint else run.tell)(np.array([row_id]), solution)

    def _values(self, trial: FrozenTrial, trials: Sequence[FrozenTrial]) -> Floats:
        """A row of the objectives and the constraints, with NaN for what is not known."""
        signs, objectives = self._run.table.signs, trial.values
        if trial.state == TrialState.PRUNED:
            objectives = estimate(trial, trials, signs)
        if trial.state not in (TrialState.COMPLETE, TrialState.PRUNED) or objectives is None:
            return np.full((1, len(signs) + len(self.constraints)), np.nan)
        given = trial.constraints
        return np.array([[*objectives, *(given.get(name, np.nan) for name in self.constraints)]])
