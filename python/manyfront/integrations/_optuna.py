"""The default algorithm as a sampler of Optuna."""

from __future__ import annotations

import threading
import zlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler
from optuna.study import Study, StudyDirection
from optuna.trial import FrozenTrial, Trial, TrialState

from .._base.checks import as_bool
from .._base.seeds import Seed, to_seed
from ..algorithms import Auto
from ..algorithms._auto.settings import SMALL_BUDGET
from ._optuna_run import TrialRun
from ._optuna_space import Parameters, SearchSpace, value_at


class OptunaSampler(BaseSampler):
    """A sampler for Optuna 5 that proposes trials by `mf.algorithms.Auto`.

    It learns from all trials of the study, including enqueued ones and those of earlier runs and
    other processes. It allows for running trials, heeds `Trial.set_constraint`, and avoids the
    regions where trials fail. A pruned trial counts as a poor result, and a constraint that a trial
    has not set as unknown. Any number of threads can share it, and it can go on to another study.

    Args:
        seed: The same seed repeats a study whose trials run one after another.
        budget: The number of trials that you plan, which need not be right.
        noisy: Whether the same parameters can give different values.
        constraints_func: As for Optuna's own samplers: a function from a finished trial to values
            that must not exceed 0.

    Examples:
        >>> import optuna
        >>> from manyfront.integrations import OptunaSampler
        >>> def objective(trial):
        ...     x, y = trial.suggest_float("x", -3, 3), trial.suggest_int("y", -5, 5)
        ...     return x**2 + y**2, (x - 2) ** 2 + y**2
        >>> optuna.logging.set_verbosity(optuna.logging.ERROR)
        >>> study = optuna.create_study(directions=["minimize"] * 2, sampler=OptunaSampler(seed=1))
        >>> study.optimize(objective, n_trials=30)
        >>> len(study.best_trials) > 10
        True
    """

    _run: TrialRun | None

    def __init__(
        self,
        seed: Seed = None,
        budget: int | None = None,
        *,
        noisy: bool = False,
        constraints_func: Callable[[FrozenTrial], Sequence[float]] | None = None,
    ) -> None:
        self._seed, self._noisy = to_seed(seed), as_bool(noisy, "noisy")
        self._algorithm = Auto(budget=SMALL_BUDGET if budget is None else budget)
        self._constraints_func = constraints_func
        self._forget()

    def infer_relative_search_space(
        self, study: Study, trial: FrozenTrial
    ) -> dict[str, BaseDistribution]:
        """Every parameter that a trial of the `study` has used, whichever `trial` is next."""
        with self._lock:
            return self._parameters_of(study).space()

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        """The values of a `trial` of the `study` for the whole `search_space`."""
        if not search_space:
            return {}
        with self._lock:
            known, run = self._parameters_of(study), self._run
            space = SearchSpace(search_space, known.conditions(search_space))
            limits = tuple(known.constraints)
            if run is None or (run.space, run.constraints) != (space, limits):
                settings = self._algorithm, self._seed, self._noisy
                run = self._run = TrialRun(space, study.directions, limits, *settings)
            run.catch_up(_all_trials(study), but=trial.number)
            return run.propose(trial.number)

    def sample_independent(
        self,
        study: Study,
        trial: FrozenTrial,
        param_name: str,
        param_distribution: BaseDistribution,
    ) -> Any:
        """A value of `param_distribution` for a `param_name` that is new to the `study`.

        It is the middle of the range in the first `trial`, and otherwise random.
        """
        rng = np.random.default_rng([self._seed, trial.number, zlib.crc32(param_name.encode())])
        return value_at(param_distribution, rng.random() if trial.number else 0.5)

    def after_trial(
        self, study: Study, trial: FrozenTrial, state: TrialState, values: Sequence[float] | None
    ) -> None:
        """Store the constraints of a `trial` of the `study` that ends in `state`, with `values`."""
        if self._constraints_func is not None and state == TrialState.COMPLETE:
            running = Trial(study, trial._trial_id)
            for place, value in enumerate(self._constraints_func(trial)):
                running.set_constraint(str(place), value)

    def reseed_rng(self) -> None:
        """Draw a new seed, as Optuna asks for each worker."""
        with self._lock:
            self._seed = to_seed(None)
            if self._run is not None and self._run.is_idle:
                self._run = None

    def __getstate__(self) -> dict[str, Any]:
        kept = ("_seed", "_noisy", "_algorithm", "_constraints_func")
        return {name: getattr(self, name) for name in kept}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._forget()

    def _forget(self) -> None:
        """The study holds all data, so whatever else the sampler knows can be made again."""
        self._lock = threading.Lock()
        self._parameters = Parameters()
        self._run, self._study = None, ("", [StudyDirection.NOT_SET])

    def _parameters_of(self, study: Study) -> Parameters:
        trials, identity = _all_trials(study), (study.study_name, study.directions)
        if identity != self._study or not self._parameters.are_of(trials):
            self._parameters, self._run, self._study = Parameters(), None, identity
        self._parameters.catch_up(trials)
        return self._parameters


def _all_trials(study: Study) -> list[FrozenTrial]:
    """Under a `HyperbandPruner`, the study that a sampler gets shows only one bracket's trials."""
    return list(study._storage.get_all_trials(study._study_id, deepcopy=False))
