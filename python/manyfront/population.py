"""Evaluated solutions."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._base.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False, repr=False)
class Population:
    """Parallel arrays with a row per solution. Index it like an array; `+` joins two.

    `Problem.evaluate` returns one, and algorithms keep their solutions in one.

    Attributes:
        X: The decisions, (N, n_var).
        F: The objectives, (N, n_obj).
        G: The inequality constraints, (N, n_ieq), which hold where G <= 0.
        H: The equality constraints, (N, n_eq), which hold where |H| <= tolerance.
        cv: The sum of all constraints' violations, (N,). It is 0 for a feasible solution.

    Examples:
        >>> import manyfront as mf
        >>> solutions = mf.problems.ZDT1(n_var=2).evaluate([[0, 0], [1, 0]])
        >>> (solutions + solutions[0]).F.tolist()
        [[0.0, 1.0], [1.0, 0.0], [0.0, 1.0]]
    """

    X: Floats
    F: Floats
    G: Floats
    H: Floats
    cv: Floats

    @staticmethod
    def joined(populations: Sequence[Population]) -> Population:
        """The rows of all `populations`, in their order."""
        fields = zip(*[population._arrays() for population in populations], strict=True)
        whole = Population(*map(np.concatenate, fields))
        if all(type(one) is not _AnnotatedPopulation for one in populations):
            return whole
        origin = origin_of(populations[0])
        if all(origin_of(one) is origin for one in populations):
            whole = annotated(whole, {}, origin)
        names = dict.fromkeys(name for one in populations for name in one.extras)
        return with_extras(whole, {name: _joined_extra(populations, name) for name in names})

    @property
    def extras(self) -> dict[str, Any]:
        """The problem's limited outputs and extras by name, each as an array with a value per row.

        A missing value is NaN among floats, and `None` otherwise.
        """
        return {}

    @property
    def feasible(self) -> Bools:
        """Whether each solution meets all constraints."""
        return np.equal(self.cv, 0)

    @property
    def succeeded(self) -> Bools:
        """Whether the evaluation gave finite objectives, and no NaN in a constraint."""
        return _core.succeeded(self.F, self.cv)

    def copy(self) -> Population:
        """A population with arrays of its own."""
        return Population(*(array.copy() for array in self._arrays()))

    def put(self, row: int, source: Population, source_row: int) -> None:
        """Overwrite a `row`, in place, with the solution in `source_row` of the `source`."""
        self.X[row], self.F[row] = source.X[source_row], source.F[source_row]
        self.cv[row] = source.cv[source_row]
        if self.G.size or self.H.size:
            self.G[row], self.H[row] = source.G[source_row], source.H[source_row]

    def __len__(self) -> int:
        return len(self.X)

    def __getitem__(self, rows: int | slice | Sequence[int] | Ints | Bools) -> Population:
        if type(rows) is np.ndarray and rows.dtype.kind == "i":  # `take` is three times as fast
            return Population(*[array.take(rows, axis=0) for array in self._arrays()])
        index = [rows] if isinstance(rows, int | np.integer) else rows
        return Population(*[array[index] for array in self._arrays()])

    def __add__(self, other: Population) -> Population:
        return Population.joined([self, other])

    def __repr__(self) -> str:
        return (
            f"<Population: {len(self)} solutions ({self.feasible.sum()} feasible), "
            f"{self.X.shape[1]} variables, {self.F.shape[1]} objectives>"
        )

    def _arrays(self) -> tuple[Floats, ...]:
        return self.X, self.F, self.G, self.H, self.cv


class _AnnotatedPopulation(Population):
    """With extras, or with the `Origin` of its columns. Slots keep those out of `vars`."""

    __slots__ = ("_named", "_origin")

    @property
    def extras(self) -> dict[str, Any]:
        return dict(getattr(self, "_named", {}))

    def copy(self) -> Population:
        return self[np.arange(len(self))]

    def put(self, row: int, source: Population, source_row: int) -> None:
        super().put(row, source, source_row)
        named = self.extras
        for name, column in named.items():
            values = column.tolist()
            values[row] = _joined_extra([source[source_row]], name)[0]
            named[name] = _as_array(values)
        object.__setattr__(self, "_named", named)

    def __getitem__(self, rows: int | slice | Sequence[int] | Ints | Bools) -> Population:
        index = [rows] if isinstance(rows, int | np.integer) else rows
        named = {name: column[index] for name, column in self.extras.items()}
        return annotated(super().__getitem__(rows), named, origin_of(self))

    def __reduce__(self) -> Any:
        return annotated, (Population(*self._arrays()), self.extras, origin_of(self))


class Origin(NamedTuple):
    """The problem of a result's solutions, so that they can be matched to another by name."""

    variables: Mapping[str, Any]
    objectives: Sequence[str]
    constraints: Mapping[str, Any]


def origin_of(solutions: Population) -> Origin | None:
    return getattr(solutions, "_origin", None)


def annotated(solutions: Population, extras: dict[str, Any], origin: Origin | None) -> Population:
    """`extras` has an array for each name."""
    whole = _AnnotatedPopulation(*solutions._arrays())
    object.__setattr__(whole, "_named", extras)
    object.__setattr__(whole, "_origin", origin)
    return whole


def with_extras(
    solutions: Population, extras: Mapping[str, Any], numeric: Container[str] = ()
) -> Population:
    """`extras` has a list or an array for each name. Those that are `numeric` become floats."""
    if not extras:
        return solutions
    named = {
        name: np.array(values, dtype=float) if name in numeric else _as_array(values)
        for name, values in extras.items()
    }
    return annotated(solutions, named, origin_of(solutions))


def _joined_extra(populations: Sequence[Population], name: str) -> list[Any]:
    columns = (one.extras.get(name, np.full(len(one), None)) for one in populations)
    return [value for column in columns for value in column.tolist()]


def _as_array(values: Any) -> Any:
    """Of floats, ints or bools if that loses nothing, and otherwise of objects."""
    values = values.tolist() if isinstance(values, np.ndarray) else values
    kinds = {float if isinstance(value, float) else type(value) for value in values}
    whole = (value for value in values if type(value) is int)
    if int not in kinds or max(map(abs, whole)) <= 2**53:
        if float in kinds and kinds <= {float, int, type(None)}:
            return np.array(values, dtype=float)
        if kinds in ({int}, {bool}):
            return np.array(values)
    return np.fromiter(values, dtype=object, count=len(values))


@dataclass(frozen=True, eq=False, repr=False)
class Offspring(Population):
    """What `Search.accept` gets. Indexing or joining it gives a plain population.

    Attributes:
        X: The decisions, as the search proposed them.
        F: The objectives, all of them minimised and finite.
        G: The inequality constraints.
        H: The equality constraints.
        cv: The sum of all constraints' violations.
        serials: Which proposal of the search each solution is, counted from 0; -1 for a solution
            that it did not propose.

    Examples:
        >>> import numpy as np
        >>> import manyfront as mf
        >>> solutions = mf.problems.ZDT1(n_var=2).evaluate([[0, 0], [1, 0]])
        >>> mf.Offspring(**vars(solutions), serials=np.array([0, 1]))
        <Population: 2 solutions (2 feasible), 2 variables, 2 objectives>
    """

    serials: Ints
