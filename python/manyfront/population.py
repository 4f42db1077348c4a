"""Evaluated solutions."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._base.arrays import Bools, Floats, Ints

# Hidden extras mark the start points among a result's solutions, and those that hold estimates.
GIVEN, ESTIMATED = _HIDDEN = "\0given", "\0estimated"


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
    # Within a search: each solution's row in the run's table, or -1 if that is not known.
    _ids: Ints | None = field(default=None, kw_only=True)

    @staticmethod
    def joined(populations: Sequence[Population]) -> Population:
        """The rows of all `populations`, in their order."""
        fields = zip(*[population._arrays() for population in populations], strict=True)
        has_ids = any(one._ids is not None for one in populations)
        ids = np.concatenate([ids_of(one) for one in populations]) if has_ids else None
        whole = Population(*map(np.concatenate, fields), _ids=ids)
        if not any(isinstance(one, AnnotatedPopulation) for one in populations):
            return whole
        names = dict.fromkeys(name for one in populations for name in named_of(one))
        named = {name: _joined_extra(populations, name) for name in names}
        origin = origin_of(populations[0])
        is_alike = all(origin_of(one) is origin for one in populations)
        return annotated(whole, named, origin if is_alike else None)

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
        return self[np.arange(len(self))]

    def put(self, row: int, source: Population, source_row: int) -> None:
        """Overwrite a `row`, in place, with the solution in `source_row` of the `source`."""
        self.X[row], self.F[row] = source.X[source_row], source.F[source_row]
        self.cv[row] = source.cv[source_row]
        if self.G.size or self.H.size:
            self.G[row], self.H[row] = source.G[source_row], source.H[source_row]
        if self._ids is not None:
            self._ids[row] = -1 if source._ids is None else source._ids[source_row]

    def __len__(self) -> int:
        return len(self.X)

    def __getitem__(self, rows: int | slice | Sequence[int] | Ints | Bools) -> Population:
        index = [rows] if isinstance(rows, int | np.integer) else rows
        ids = None if self._ids is None else self._ids[index]
        if type(rows) is np.ndarray and rows.dtype.kind == "i":  # `take` is three times as fast
            return Population(*[array.take(rows, axis=0) for array in self._arrays()], _ids=ids)
        return Population(*[array[index] for array in self._arrays()], _ids=ids)

    def __add__(self, other: Population) -> Population:
        return Population.joined([self, other])

    def __repr__(self) -> str:
        return (
            f"<Population: {len(self)} solutions ({self.feasible.sum()} feasible), "
            f"{self.X.shape[1]} variables, {self.F.shape[1]} objectives>"
        )

    def _arrays(self) -> tuple[Floats, ...]:
        return self.X, self.F, self.G, self.H, self.cv


class AnnotatedPopulation(Population):
    """A population with extras, or with the `Origin` of its columns.

    Slots keep those out of `vars`, which holds the arguments of the constructor.
    """

    __slots__ = ("_named", "_origin")

    @property
    def extras(self) -> dict[str, Any]:
        return {name: column for name, column in named_of(self).items() if name not in _HIDDEN}

    def put(self, row: int, source: Population, source_row: int) -> None:
        super().put(row, source, source_row)
        named, new = named_of(self), source[source_row]
        for name in named:
            named[name] = _joined_extra([self[:row], new, self[row:][1:]], name)

    def __getitem__(self, rows: int | slice | Sequence[int] | Ints | Bools) -> Population:
        index = [rows] if isinstance(rows, int | np.integer) else rows
        named = {name: column[index] for name, column in named_of(self).items()}
        return annotated(super().__getitem__(rows), named, origin_of(self))

    def __reduce__(self) -> Any:
        return annotated, (Population(*self._arrays()), named_of(self), origin_of(self))


class Origin(NamedTuple):
    """The problem of a result's solutions, and the class that gives them the result's methods."""

    variables: Mapping[str, Any]
    objectives: tuple[str, ...]
    maximize: Bools
    constraints: Mapping[str, Any]
    is_uncertain: bool
    population_type: type[AnnotatedPopulation]


def origin_of(solutions: Population) -> Origin | None:
    return getattr(solutions, "_origin", None)


def named_of(solutions: Population) -> dict[str, Any]:
    """The extras of the solutions, including the hidden ones."""
    return getattr(solutions, "_named", {})


def ids_of(solutions: Population) -> Ints:
    return np.full(len(solutions), -1) if solutions._ids is None else solutions._ids


def annotated(solutions: Population, extras: dict[str, Any], origin: Origin | None) -> Population:
    """`extras` has an array for each name."""
    whole = (origin.population_type if origin else AnnotatedPopulation)(*solutions._arrays())
    object.__setattr__(whole, "_named", dict(extras))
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


def _joined_extra(populations: Sequence[Population], name: str) -> Any:
    gap = False if name in _HIDDEN else None
    columns = (named_of(one).get(name, np.full(len(one), gap)) for one in populations)
    return _as_array([value for column in columns for value in column.tolist()])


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
