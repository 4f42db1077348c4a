"""The parameters of an Optuna study, which only its trials reveal, as our variables."""

from collections import defaultdict, deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import FrozenTrial, TrialState

from .._base.arrays import Floats
from .._encoding import Encoding
from ..problems import Categorical, Integer, Problem, Real

_N_RECENT = 10  # trials whose ranges count, if a parameter's range changes
_MOST_VALUES = 10_000  # of a parameter on which another depends

Condition = tuple[str, str, frozenset[float]]  # a parameter, its parent, and values that omit it


class Parameters:
    """What the trials so far say of a study's parameters and constraints."""

    def __init__(self) -> None:
        self.constraints: dict[str, None] = {}
        self._recent: dict[str, deque[BaseDistribution]] = {}
        self._starts: dict[int, datetime | None] = {}  # of the finished trials, by number
        self._running: dict[str, BaseDistribution] = {}
        # For the names that a complete trial has used together, the values of the discrete ones.
        self._branches: dict[frozenset[str], dict[str, set[float]]] = {}

    def are_of(self, trials: Sequence[FrozenTrial]) -> bool:
        """Whether they were read from a study with the same latest finished trial."""
        last = next(reversed(self._starts), None)
        return last is None or (
            last < len(trials) and trials[last].datetime_start == self._starts[last]
        )

    def catch_up(self, trials: Sequence[FrozenTrial]) -> None:
        self._running = {}
        for trial in [one for one in trials if one.number not in self._starts]:
            if not trial.state.is_finished():
                self._running |= trial.distributions
                continue
            self._starts[trial.number] = trial.datetime_start
            self.constraints |= dict.fromkeys(trial.constraints)
            for name, one in trial.distributions.items():
                self._recent.setdefault(name, deque(maxlen=_N_RECENT)).append(one)
            if trial.state == TrialState.COMPLETE:
                branch = self._branches.setdefault(frozenset(trial.params), defaultdict(set))
                for name, one in trial.distributions.items():
                    if not isinstance(one, FloatDistribution):
                        branch[name].add(one.to_internal_repr(trial.params[name]))

    def space(self) -> dict[str, BaseDistribution]:
        found = self._running | {name: _widest(recent) for name, recent in self._recent.items()}
        return {name: found[name] for name in sorted(found) if not found[name].single()}

    def conditions(self, names: Collection[str]) -> tuple[Condition, ...]:
        """For each parameter that trials omit, the simplest discrete one that has decided this."""
        found = []
        for name in (one for one in names if any(one not in used for used in self._branches)):
            with_it = [used for used in self._branches if name in used]
            explanations = []
            for parent in (one for one in names if all(one in used for used in with_it)):
                omitting, using = set[float](), set[float]()
                for used, values in self._branches.items():
                    (using if name in used else omitting).update(values.get(parent, ()))
                if with_it and omitting and omitting.isdisjoint(using):
                    explanations.append((len(omitting | using), parent, frozenset(omitting)))
            if explanations:
                found.append((name, *min(explanations)[1:]))
        return tuple(found)


@dataclass(frozen=True)
class SearchSpace:
    """A design has each parameter in Optuna's internal form, where a choice is its index."""

    distributions: dict[str, BaseDistribution]
    conditions: tuple[Condition, ...]

    @cached_property
    def variables(self) -> dict[str, Any]:
        """By their places as text, since a parameter may have any name."""
        keys = {name: f"x{place}" for place, name in enumerate(self.distributions)}
        variables = {keys[name]: _variable(one) for name, one in self.distributions.items()}
        for name, parent, omitting in self.conditions:
            values = _values_of(self.distributions[parent])
            if len(values) <= _MOST_VALUES and (using := [v for v in values if v not in omitting]):
                variables[keys[name]] = replace(variables[keys[name]], when={keys[parent]: using})
        return variables

    @cached_property
    def middle(self) -> Floats:
        return _design_at([_variable(one) for one in self.distributions.values()], 0.5)

    def design(self, trial: FrozenTrial, proposed: Floats | None) -> Floats | None:
        """What a trial has evaluated, or None if that lies outside the space."""
        x = (self.middle if proposed is None else proposed).copy()
        for column, (name, one) in enumerate(self.distributions.items()):
            if name in trial.params:
                try:
                    x[column] = one.to_internal_repr(trial.params[name])
                except ValueError:
                    return None
                if isinstance(one, _Numeric) and not one.low <= x[column] <= one.high:
                    return None
        return x

    def params(self, x: Floats) -> dict[str, Any]:
        pairs = zip(self.distributions.items(), x.tolist(), strict=True)
        return {name: one.to_external_repr(value) for (name, one), value in pairs}


_Numeric = FloatDistribution | IntDistribution


def value_at(distribution: BaseDistribution, share: float) -> Any:
    return distribution.to_external_repr(_design_at([_variable(distribution)], share).item())


def _design_at(variables: list[Any], share: float) -> Floats:
    encoding = Encoding(Problem(None, variables, 1))
    lower, upper = encoding.space.bounds.T
    return np.asarray(encoding.decisions(((1 - share) * lower + share * upper)[None])[0])


def _variable(one: BaseDistribution) -> Any:
    if isinstance(one, CategoricalDistribution):
        return Categorical(list(range(len(one.choices))))
    if isinstance(one, IntDistribution):
        return Integer(one.low, one.high, log=one.log, step=one.step)
    if isinstance(one, FloatDistribution):
        return Real(one.low, one.high, log=one.log, step=one.step)
    raise TypeError(f"OptunaSampler does not know the distribution {one!r}")


def _values_of(one: Any) -> range:
    """Of a categorical or an integer parameter."""
    return (
        range(len(one.choices))
        if hasattr(one, "choices")
        else range(one.low, one.high + 1, one.step)
    )


def _widest(recent: Sequence[BaseDistribution]) -> BaseDistribution:
    """The latest, with a range that covers the others. Optuna draws again what falls outside."""
    last = recent[-1]
    if not isinstance(last, _Numeric) or last.step != (
        1 if type(last) is IntDistribution else None
    ):
        return last
    alike: list[Any] = [one for one in recent if type(one) is type(last)]
    alike = [one for one in alike if one.log == last.log]
    return type(last)(min(one.low for one in alike), max(one.high for one in alike), last.log)
