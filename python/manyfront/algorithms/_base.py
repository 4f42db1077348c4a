"""What the run loop needs from an algorithm."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Protocol, cast

import numpy as np

from .. import _core
from .._base.arrays import Bools, Floats
from .._base.capacity import MOST_SOLUTIONS
from .._base.checks import as_bool, as_int
from .._base.docstrings import inherit_arguments
from .._base.labels import LabelledArray, in_order, labelled_array, stacked, table_of
from ..population import Offspring, Population
from ..weights import default_count
from ._overrides import (
    is_unchanged,
    refuse_misplaced_steps,
    refuse_misspelt_steps,
    remember_steps,
)

_BY_OBJECTIVE = ("ideal", "nadir", "reference_points", "targets", "weights")  # may have labels
# The kinds in `Space.layout`, as `Variable` has them in cpp/include/manyfront/matrix.hpp.
REAL, INTEGER, CHOICE, PERMUTATION = range(4)


class Designs(Protocol):
    """What a run knows of the designs for which the points of its space stand."""

    takes_any: bool  # whether each point is a design of its own, and no rule holds
    known_columns: list[int]  # those of F, G and H side by side that have a formula
    parents: list[int]  # the columns on which conditional variables depend

    def canonical(self, X: Floats) -> Floats:
        """Points with the same design become the same point."""

    def admissible(self, X: Floats) -> Floats:
        """Canonical points near those of X that obey the rules and are new. Others are left out."""

    def known(self, X: Floats) -> Floats:
        """The `known_columns` of each point, with objectives minimised."""

    def activity(self, X: Floats) -> Bools:
        """For each point, which of the conditional variables are active."""


@dataclass(frozen=True, eq=False)
class Space:
    """All that an algorithm knows of a problem.

    Its variables are real numbers in a box, and its objectives are minimised and finite: the run
    loop sees to that.

    Attributes:
        bounds: A (lower, upper) pair per variable.
        signs: 1 or -1 per objective. The user's objectives times these are the algorithm's.
        layout: Which columns stand for integers, choices and permutations; empty if all are reals.
            The operators of `mf.operators` read it if they get the space in place of its bounds.
        tolerance: How far from 0 each equality constraint may be.
        noisy: Whether the same design can give different values.

    Examples:
        >>> import numpy as np
        >>> import manyfront as mf
        >>> space = mf.algorithms.Space(np.array([(0.0, 1.0), (2.0, 5.0)]), np.ones(3))
        >>> space.n_var, space.n_obj, space.upper.tolist()
        (2, 3, [1.0, 5.0])
    """

    bounds: Floats
    signs: Floats
    layout: tuple[tuple[int, int, int, float], ...] = field(default=(), repr=False)
    tolerance: float | Floats = field(default=0.0, repr=False)
    noisy: bool = field(default=False, repr=False)
    _designs: Designs | None = field(default=None, repr=False)

    @property
    def lower(self) -> Floats:
        """The least value of each variable."""
        return self.bounds[:, 0]

    @property
    def upper(self) -> Floats:
        """The greatest value of each variable."""
        return self.bounds[:, 1]

    @property
    def n_var(self) -> int:
        """The number of variables."""
        return len(self.bounds)

    @property
    def n_obj(self) -> int:
        """The number of objectives."""
        return len(self.signs)

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """`count` uniform random designs, drawn from `rng`."""
        X, (lower, upper) = rng.random((count, self.n_var)), self.bounds.T.copy()
        X *= upper - lower
        X += lower
        np.minimum(X, upper, out=X)
        return X

    @cached_property
    def _compiled(self) -> _core.Bounds:
        return _core.Bounds(self.lower, self.upper, self.layout)

    def __getstate__(self) -> dict[str, Any]:
        return {
            key: value for key, value in vars(self).items() if key not in ("_compiled", "_designs")
        }


class Guide(Protocol):
    """A search that proposes by models. That takes long, and allows for the pending designs."""

    _n_together: int  # designs that are evaluated at once
    pending: Floats  # the proposals that await their values, which the run sets

    def _n_ready(self) -> int:
        """How many designs it would like to propose before it learns their values."""

    def _hint(self, X: Floats, offsets: Floats, outputs: Floats) -> None:
        """Let the models learn from points that are no solutions. NaN is a missing output.

        The `offsets`, in units of each variable's range, lead from the points to the true places.
        """

    def _skip(self, count: int) -> None:
        """Count that many proposals without making them, since the designs are already chosen."""


class Search(ABC):
    """The state of one run of an algorithm, which proposes designs and accepts their values.

    Attributes:
        population: The present solutions.

    Examples:
        >>> import manyfront as mf
        >>> class Restarts(mf.algorithms.Search):
        ...     def __init__(self, algorithm, space, population, rng):
        ...         self.space, self.population, self.rng = space, population, rng
        ...
        ...     def propose(self, count):
        ...         return self.space.sample(count, self.rng)
        ...
        ...     def accept(self, offspring):
        ...         merged = self.population + offspring
        ...         self.population = merged[mf.selection.by_crowding(merged.F, 10, seed=self.rng)]
        >>> class Mine(mf.algorithms.Algorithm):
        ...     search_type = Restarts
        >>> mf.minimize(mf.problems.DTLZ2(), Mine(pop_size=10), max_evals=50, seed=1).n_evals
        50
    """

    population: Population

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        inherit_arguments(cls)
        remember_steps(cls)
        refuse_misspelt_steps(cls)

    @abstractmethod
    def propose(self, count: int) -> Floats:
        """Exactly `count` new designs within the bounds, a row each."""

    @abstractmethod
    def accept(self, offspring: Offspring) -> None:
        """Learn from `offspring`, the evaluated proposals. Those that failed are left out."""

    def reject(self, X: Floats) -> None:  # noqa: B027
        """Hear of the proposals `X` whose evaluations have failed."""

    def stats(self) -> dict[str, Any]:
        """Figures about the run, for `Result.stats`."""
        return {}

    def _summary(self) -> tuple[float, Floats]:
        """The least violation in the population, and the best objectives of those that have it."""
        population = self.population
        return _core.summarize(population.F, population.cv)

    def _revise(self, measured: Population, estimated: Population, errors: Floats | None) -> None:  # noqa: B027
        """Replace what it knows by these solutions, with their mean and their estimated values.

        If there is noise, `errors` are the standard errors of F, G and H for a new solution.
        """

    def _guide(self) -> Guide | None:
        """The search that proposes next, if it does so by models."""
        return None


@dataclass(frozen=True, kw_only=True, eq=False)
class Algorithm(ABC):  # noqa: B024
    """The immutable settings of an algorithm, which any number of runs can share.

    A subclass names its `Search` in the class attribute `search_type`, or overrides `start`.

    Args:
        pop_size: The size of the population, and the number of evaluations in a generation. The
            default depends on the number of objectives: see `mf.weights.default_count`.
        accelerate: Whether a compiled loop may run in place of the Python steps, if the algorithm
            has one and no step is overridden. Both give the same run.

    Examples:
        >>> import manyfront as mf
        >>> class Unselective(mf.algorithms.NSGA2Search):
        ...     def mating(self, count):
        ...         return self.rng.integers(len(self.population), size=(count, 2))
        >>> class Mine(mf.algorithms.NSGA2):
        ...     name = "mine"
        ...     search_type = Unselective
        >>> mf.minimize(mf.problems.ZDT1(), Mine(), generations=2, seed=1).algorithm
        'mine'
    """

    name: ClassVar[str] = "custom"
    search_type: ClassVar[type[Search] | None] = None
    _accelerated: ClassVar[type[Search] | None] = None  # the steps that `_accelerator` mirrors
    _has_archive_as_front: ClassVar[bool] = False  # in place of its last population
    _revises: ClassVar[bool] = False  # whether its search has `_revise`, so that repeats serve it

    pop_size: int | None = None
    accelerate: bool = True

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        inherit_arguments(cls)
        refuse_misplaced_steps(cls, cls.search_type)

    def __post_init__(self) -> None:
        if self.search_type is None and type(self).start is Algorithm.start:
            raise TypeError(f"{type(self).__name__} needs a search_type, or a method start")
        if self.pop_size is not None:
            self._set("pop_size", as_int(self.pop_size, "pop_size", 2, MOST_SOLUTIONS))
        as_bool(self.accelerate, "accelerate")
        for name in _BY_OBJECTIVE:
            if (table := table_of(getattr(self, name, None))) is not None:
                array = labelled_array(stacked(table.columns, name), table.labels)
                object.__setattr__(self, name, array)

    def population_size(self, space: Space) -> int:
        """The size of the population for a `space`.

        It is called before anything is evaluated, so it can refuse settings that do not fit.
        """
        return self.pop_size or default_count(max(space.n_obj, 2))

    def initial(self, space: Space, count: int, rng: np.random.Generator) -> Floats:
        """`count` designs of the `space` for the first population, drawn from `rng`."""
        return space.sample(count, rng)

    def start(self, space: Space, population: Population, rng: np.random.Generator) -> Search:
        """Begin a run.

        Args:
            space: The variables and the objectives.
            population: The evaluated first population.
            rng: The source of all randomness in the run.

        Returns:
            A search of the class `search_type`, or its compiled accelerator.
        """
        steps = cast("Callable[..., Search]", self.search_type)
        is_mirrored = self.accelerate and is_unchanged(steps, self._accelerated)
        compiled = self._accelerator(space, population, rng) if is_mirrored else None
        return steps(self, space, population, rng) if compiled is None else compiled

    def _first_size(self, space: Space) -> int:
        """The size of the first population."""
        return self.population_size(space)

    def _choices(self, space: Space, budget: int | None, slots: int) -> dict[str, Any]:
        """The settings that it fills in for a run, which evaluates `slots` designs at once."""
        return {}

    def _with_choices(self, choices: dict[str, Any]) -> Algorithm:
        return replace(self, **choices) if choices else self

    def _for_objectives(self, names: Sequence[str]) -> Algorithm:
        """With the columns of its labelled settings in the order of a problem's objectives."""
        settings: dict[str, Any] = {
            key: in_order(given, names, key)
            for key in _BY_OBJECTIVE
            if isinstance(given := getattr(self, key, None), LabelledArray)
        }
        return replace(self, **settings) if settings else self

    def _mutates_choices(self) -> bool:
        """Whether its operators follow the layout of the space."""
        return False

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search | None:
        return None

    def _set(self, field: str, value: object) -> None:
        """Replace a setting by its checked form, during `__post_init__`."""
        if isinstance(given := getattr(self, field, None), LabelledArray):
            value = labelled_array(value, given.labels)
        object.__setattr__(self, field, value)


@dataclass(frozen=True, kw_only=True, eq=False)
class SteadyStateAlgorithm(Algorithm):
    """The base of algorithms that update their population child by child.

    Args:
        batch_size: How many children are proposed before any of them is accepted. The published
            algorithms use 1. That is the default, except with workers or a vectorized function,
            which get a whole generation at a time.

    Examples:
        >>> import manyfront as mf
        >>> isinstance(mf.algorithms.MOEADD(batch_size=4), mf.algorithms.SteadyStateAlgorithm)
        True
    """

    _prefers_batches: ClassVar[bool] = False

    batch_size: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.batch_size is not None:
            self._set("batch_size", as_int(self.batch_size, "batch_size"))
