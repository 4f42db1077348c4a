"""The problems of a plan."""

import difflib
import itertools
from dataclasses import dataclass
from typing import Any

from .._base.checks import as_int, unknown
from .._checkpoint.descriptions import describe_problem
from ..problems import Benchmark, EngineeringProblem, Problem
from ..problems._user_code import UserCode, made_problem
from ._entries import at, entries, label_of, require_distinct, take_name
from ._identity import bound_values

_BUDGET = ("max_evals", "generations")
_KEYS = (*_BUDGET, "pop_size", "label", "ref", "reference")


@dataclass(frozen=True, eq=False)
class Case:
    """One problem of a study.

    `sizes` holds whichever of max_evals, generations and pop_size the plan sets. `yardsticks` holds
    the problem's own `ref` and `reference`, for the indicators.
    """

    label: str
    problem: Problem
    sizes: dict[str, int]
    yardsticks: dict[str, Any]
    settings: dict[str, Any]

    @property
    def title(self) -> str:
        return f"{self.label} with {self.problem.n_obj} objectives"

    @property
    def is_built_in(self) -> bool:
        return _is_built_in(self.problem)

    def model_identity(self) -> dict[str, Any]:
        """Functions cannot be compared, so a user's problem is known by its label and settings."""
        own = [self.label, self.settings, bound_values(self.problem._func)]
        return describe_problem(self.problem) | {"label": None if self.is_built_in else own}

    def identity(self) -> dict[str, Any]:
        """What identifies the problem's runs."""
        return self.model_identity() | self.sizes


def checked_sizes(table: dict[str, Any]) -> dict[str, int]:
    """Remove max_evals, generations and pop_size from the table, and return them checked."""
    least = {"max_evals": 1, "generations": 0, "pop_size": 2}
    given = {key: table.pop(key, None) for key in least}
    return {key: as_int(n, key, least[key], 2**62) for key, n in given.items() if n is not None}


def read_cases(given: Any, sizes: dict[str, int], code: UserCode) -> list[Case]:
    cases = []
    for key, table in entries(given, "problems"):
        with at(key):
            names, counts = _listed(take_name(table)), _listed(table.pop("n_obj", None))
            for name, n_obj in itertools.product(names, counts):
                cases.append(_case(name, n_obj, dict(table), sizes, code))
    require_distinct((case.title for case in cases), "problems")
    return cases


def _case(
    name: Any, n_obj: Any, table: dict[str, Any], sizes: dict[str, int], code: UserCode
) -> Case:
    _refuse_misspelt_keys(name, table)
    own, label = checked_sizes(table), table.pop("label", None)
    if own.keys() & _BUDGET:
        sizes = {key: size for key, size in sizes.items() if key not in _BUDGET}
    yardsticks: dict[str, Any] = {
        key: table.pop(key) for key in ("ref", "reference") if key in table
    }
    settings = table if n_obj is None else table | {"n_obj": n_obj}
    if isinstance(name, str):
        problem = code.problem(name, settings)
    else:
        problem = made_problem(name, label_of(None, name, {}), settings)
    if not problem._can_evaluate():
        raise ValueError("the problem has no function")

    if _is_built_in(problem) and not (isinstance(name, str) and code.names_a_file(name)):
        name, table = vars(type(problem))["name"], _unusual_settings(problem)
    elif name is problem or not (isinstance(name, str) or callable(name)):
        name = problem._source or getattr(problem._func, "__name__", type(problem).__name__)
    return Case(label_of(label, name, table), problem, sizes | own, yardsticks, settings)


def _refuse_misspelt_keys(name: Any, table: dict[str, Any]) -> None:
    """Suggest the plan's key for a misspelt one. The problem would suggest only its settings."""
    if isinstance(name, str) and not UserCode.names_a_file(name):
        for key in table.keys() - _KEYS:
            if difflib.get_close_matches(key, _KEYS, cutoff=0.75):
                raise ValueError(unknown("key", key, _KEYS))


def _is_built_in(problem: Problem) -> bool:
    ours = type(problem).__module__.startswith("manyfront.problems.")
    return ours and isinstance(problem, Benchmark | EngineeringProblem)


def _unusual_settings(problem: Any) -> dict[str, Any]:
    own = getattr(problem, "_settings", {})
    usual = getattr(type(problem)(n_obj=problem.n_obj), "_settings", {})
    return {key: value for key, value in own.items() if value != usual.get(key)}


def _listed(value: Any) -> list[Any]:
    if isinstance(value, list | tuple | range) and not value:
        raise ValueError("a list of names or of n_obj is empty")
    return list(value) if isinstance(value, list | tuple | range) else [value]
