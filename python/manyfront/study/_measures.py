"""The indicators of a plan."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats, as_given_points, as_point, minimised, ranges_of
from .._base.checks import as_bool, as_int, as_table, one_of, require_settings
from .._base.labels import in_order
from ..indicators import additive_epsilon, gd, igd, igd_plus
from ..indicators._defaults import FRONT_POINTS, affordable_hypervolume, beyond
from ..problems import Problem
from ..problems._user_code import UserCode
from ._cases import Case
from ._entries import at, entries, label_of, require_distinct, take_name
from ._identity import bound_values, digest, source_digest

COLUMNS = ("problem", "n_obj", "algorithm", "seed", "evaluations", "seconds")
_DISTANCES: dict[str, Callable[[Floats, Floats], float]] = {
    "igd": igd,
    "igd_plus": igd_plus,
    "gd": gd,
    "additive_epsilon": additive_epsilon,
}
_SPELLINGS = {"igd+": "igd_plus", "hypervolume": "hv", "epsilon": "additive_epsilon"}


class Measure(NamedTuple):
    """An indicator, ready for the fronts of one problem. Equal keys give equal values."""

    key: str
    of: Callable[[Floats], float]
    details: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Indicator:
    key: str
    label: str
    kind: str | Callable[..., float]
    maximize: bool
    options: dict[str, Any]

    def measure(self, case: Case, references: References) -> Measure | None:
        """Prepare the indicator for a problem. It is `None` until a pooled reference exists."""
        with at(f"{self.key} on {case.title}"):
            if callable(self.kind):
                require_settings(self.kind, self.label, None, case.problem, **self.options)
                key = digest(
                    [self.label, self.options, source_digest(self.kind), *bound_values(self.kind)]
                )
                return Measure(key, partial(_own, self.kind, case.problem, self.options), {})
            return self._built_in(self.kind, case, references)

    def _built_in(self, kind: str, case: Case, references: References) -> Measure | None:
        options, maximize = self.options | case.yardsticks, case.problem.maximize
        ref = references.point(options.get("ref"), case.problem) if kind == "hv" else None
        points, origin = references.points(options, case)
        normalize = options.get("normalize", origin == "pooled" and ref is None)
        if points is None and (ref is None or normalize):
            return None
        details = {"normalize": normalize, "reference": origin}
        if kind == "hv":
            ref = beyond(points, maximize) if ref is None else ref
            box = 1.0
            if normalize:
                ideal = minimised(points, maximize).min(axis=0)
                box = float(np.prod(np.maximum(minimised(ref, maximize) - ideal, 0)))
            if not 0 < box < math.inf:
                raise ValueError(f"ref must be worse than the ideal point, got {ref.tolist()}")
            arguments = ref, maximize, options.get("samples"), box
            details["ref"] = ref.tolist()
            return Measure(digest([kind, *arguments]), partial(_volume, *arguments), details)
        ranges = ranges_of(points) if normalize else np.ones(len(maximize))
        factors = np.where(maximize, -1.0, 1.0) / np.where(ranges > 0, ranges, 1)
        details["points"] = len(points)
        return Measure(
            digest([kind, points, factors]), partial(_distance, kind, points, factors), details
        )


class References:
    """Loads and caches reference points and reference sets.

    `pooled` holds, for each problem, the non-dominated points of all its runs.
    """

    def __init__(self, code: UserCode) -> None:
        self._code = code
        self._found: dict[tuple[Case, object], Floats] = {}
        self.pooled: dict[Case, Floats] = {}

    def point(self, given: Any, problem: Problem) -> Floats | None:
        return (
            None if given is None else as_point(self._value(given, problem), "ref", problem.n_obj)
        )

    def points(self, options: dict[str, Any], case: Case) -> tuple[Any, str]:
        given, problem = options.get("reference"), case.problem
        if given is None and hasattr(problem, "pareto_front"):
            count = options.get("points", FRONT_POINTS)
            return self._once(case, count, partial(problem.pareto_front, count)), "true front"
        if given is None or (isinstance(given, str) and given == "pooled"):
            return self.pooled.get(case), "pooled"
        name = given if isinstance(given, str) else id(given)
        return self._once(case, name, partial(self._value, given, problem)), "given"

    def _once(self, case: Case, name: object, make: Callable[[], Any]) -> Floats:
        if (case, name) not in self._found:
            self._found[case, name] = as_given_points(make(), "reference", case.problem.n_obj)
        return self._found[case, name]

    def _value(self, given: Any, problem: Problem) -> Any:
        if isinstance(given, str) and not self._code.names_a_file(given):
            from ..io import read_points  # here, so that workers need not import it

            path = self._code.base / given
            return in_order(read_points(path), problem.objectives, path.name)
        found = self._code.find(given, "reference") if isinstance(given, str) else given
        found = found(problem) if callable(found) else found
        return in_order(found, problem.objectives, "the reference")


def read_indicators(given: Any, code: UserCode) -> list[Indicator]:
    indicators = []
    for key, table in entries(given, "indicators"):
        with at(key):
            indicators.append(_indicator(key, table, code))
    require_distinct([*COLUMNS, *(indicator.label for indicator in indicators)], "runs.csv")
    return indicators


def _indicator(key: str, table: dict[str, Any], code: UserCode) -> Indicator:
    name = take_name(table)
    label = label_of(table.pop("label", None), name, {})
    if isinstance(name, str) and not code.names_a_file(name):
        kind = one_of(_SPELLINGS.get(name.lower(), name.lower()), "indicator", ["hv", *_DISTANCES])
        own = ["ref", "samples"] if kind == "hv" else []
        as_table(table, label, (), ["name", "label", "normalize", "reference", "points", *own])
        as_bool(table.get("normalize", False), "normalize")
        counts = {key: as_int(table[key], key) for key in ("points", "samples") if key in table}
        return Indicator(key, label, kind, kind == "hv", table | counts)
    function = code.find(name, "indicator") if isinstance(name, str) else name
    if not callable(function):
        raise TypeError(f"it must be a name or a function, got {function!r}")
    return Indicator(key, label, function, as_bool(table.pop("maximize", False), "maximize"), table)


def _volume(ref: Floats, maximize: Bools, samples: int | None, box: float, F: Floats) -> float:
    return affordable_hypervolume(F, ref, maximize, samples).value / box


def _distance(kind: str, reference: Floats, factors: Floats, F: Floats) -> float:
    return _DISTANCES[kind](F * factors, reference * factors) if len(F) else math.inf


def _own(
    function: Callable[..., float], problem: Problem, options: dict[str, Any], F: Floats
) -> float:
    return float(function(F.copy(), problem, **options))
