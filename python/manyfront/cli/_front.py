"""The front on which a command works."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.labelled import unused_name
from ..io import Points
from ..io._description import Description
from ..io._points import column_with_role
from ..problems import Problem
from ..result import Result
from ._output import as_numbers, note


@dataclass(frozen=True)
class Front:
    """A command's input.

    `result` is set if the file is a saved result, and `problem` if the command names one. If
    `is_told` is false, the objectives are a guess.
    """

    name: str
    points: Points
    maximize: Bools
    result: Result | None
    problem: Problem | None = None
    is_told: bool = False
    rows: Ints | None = None  # the `row_numbers`, if the points are only some of the file's

    @property
    def F(self) -> Floats:
        return self.points.values

    def require_finite(self) -> None:
        for i, j in np.argwhere(np.isinf(self.F))[:1]:
            place = f"line {self.points.lines[i]}: column {self.points.names[j]!r}"
            raise ValueError(f"{self.name}: {place} is infinite")

    def refuse_lucky_draws(self) -> None:
        """The best rows of such a log are so by chance, or lie too near their limits."""
        if (own := self.points._source.description) and own.is_uncertain:
            raise ValueError(
                f"{self.name} holds single evaluations of a problem with noise or tolerances; to"
                " choose by estimates, give --problem and no --columns, or use the run's front or"
                " saved result"
            )

    @cached_property
    def feasible(self) -> Bools:
        """Which rows are feasible, by the file and a problem's limits. Notes count the rest."""
        cause = "" if self.points._source.excess is None else "the problem's limits"
        try:
            cv = self.points._violations
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}") from None
        feasible = np.ones(len(self.F), dtype=bool) if cv is None else cv <= 0
        if not feasible.any():
            raise ValueError(f"{self.name}: no row is feasible, by {cause or 'its constraints'}")
        if cv is not None and (unknown := np.isnan(cv)).any():
            line = self.points.lines[unknown.argmax()]
            lack = f"without {'a limited output' if cause else 'a constraint'}"
            note(f"{self.name}: left out {unknown.sum():,} rows {lack}, from line {line} on")
        if cv is not None and (count := (cv > 0).sum()):
            fault = f"are infeasible by {cause or 'their constraints'}"
            note(f"{self.name}: {count:,} rows {fault}, and are left out")
        return np.asarray(feasible)

    def fronts(self) -> list[Floats]:
        """The feasible rows of each set."""
        feasible, numbers = self.feasible, self.points.set_numbers
        return [self.F[feasible & (numbers == number)] for number in range(numbers[-1] + 1)]

    @property
    def row_numbers(self) -> Ints:
        """In the file, from 1. Failed rows count too."""
        if self.rows is not None:
            return self.rows
        failed = self.points._source.failed_rows
        return np.delete(np.arange(1, len(self.F) + len(failed) + 1), list(failed))

    @property
    def description(self) -> Description | None:
        """For a table of these rows, if its objectives are known."""
        own, names = self.points._source.description, self.points.names
        if not self.is_told:
            return None
        roles = (
            {name: "output" if name in own.goals else role for name, role in own.roles.items()}
            if own
            else {}
        )
        violation = column_with_role("violation", "cv", list(self.points.others), own)
        roles |= {violation: "violation"} if violation else {}
        goals = {
            name: "max" if up else "min" for name, up in zip(names, self.maximize, strict=True)
        }
        roles |= dict.fromkeys(names, "objective")
        variables, is_uncertain = (own.variables, own.is_uncertain) if own else ([], False)
        return Description(roles, goals, variables, is_uncertain=is_uncertain)

    def columns(self, rows: Any = slice(None), as_values: bool = False) -> dict[str, Any]:
        """All columns of the file, plus a column of set numbers if it has several sets. Those that
        are no objectives are as typed or, `as_values`, numbers where that loses nothing."""
        points, typed = self.points, self.points._source.typed
        others = {
            name: typed[name]() if name in typed else one for name, one in points.others.items()
        }
        others = {name: as_numbers(one) if as_values else one for name, one in others.items()}
        named = {
            name: (np.fromiter(column, object) if isinstance(column, list) else column)[rows]
            for name, column in others.items()
        }
        named |= dict(zip(points.names, points.values[rows].T, strict=True))
        named = {name: named[name] for name in points.all_names}
        if points.set_numbers.any() and "set" not in named:
            named["set"] = points.set_numbers[rows] + 1
        return named

    def numbered(self, letter: str) -> list[str]:
        """The names that consist of this letter and a number, such as x1 and x2."""
        found = (
            name for name in self.points.all_names if re.fullmatch(f"(?i){letter}[0-9]+", name)
        )
        return sorted(found, key=lambda name: int(name[1:]))


def with_column(named: dict[str, Any], name: str, values: Any) -> dict[str, Any]:
    return named | {unused_name(name, named): values}
