"""MOEA/D: Zhang and Li (2007), Li and Zhang (2009), and with constraints Jain and Deb (2014)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ..._base.checks import as_bool, as_float, as_int, one_of
from ..._base.seeds import to_seed
from ...operators import Variation
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import ExtremeSubproblems, Subproblems
from ...weights import generalized, generalized_inverse, neighbors
from .._base import Search, Space
from .._native import NativeSearch, packed
from .._search import PopulationSearch
from .base import NeighborhoodAlgorithm

_SCALARIZING = ("pbi", "chebyshev", "p_norm", "weighted_sum")


class MOEADSearch(PopulationSearch["MOEAD"]):
    """The steps of MOEA/D (Zhang and Li 2007), numbered as in Li and Zhang (2009).

    Attributes:
        members: A `Population` with the solution of each subproblem, which changes in place.
        subproblems: The `mf.selection.Subproblems`.
        extremes: The `mf.selection.ExtremeSubproblems`, or `None` without safeguards.
        values: The scalarized value of each member for its own subproblem.
        neighbors: For each subproblem, a row of the nearest ones, which starts with itself.
        normalization: The `mf.normalization.RunningNormalization`.
        operators: The `mf.operators.Variation`.
        random: The `mf.sampling.RandomStream`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MOEAD(pop_size=10)
        >>> search = mf.algorithms.MOEADSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Step 1: the weight vectors, their neighbourhoods, and the `population`'s ideal point."""
        settings, size = self.algorithm, len(population)
        weights, places = settings.weight_vectors(self.space, self.rng)
        self.neighbors = neighbors(places, min(settings.neighbors, size))
        self.operators = settings.make_variation(self.space, self.rng)
        self.random = RandomStream(self.rng)
        self.members = population.copy()
        self.normalization = settings._running_normalization(
            self.space, population.F, population.cv, settings.normalize, settings._extrapolation()
        )
        self.extremes = (
            ExtremeSubproblems(settings._aims(weights, places)) if settings._is_guarded() else None
        )
        self.set_weights(weights)
        for row, z in enumerate(self.normalization(population.F)):
            self.keep_extremes(population, row, z)
        self._everyone, self._key, self._n_proposed = np.arange(size), self.random.bits(), 0
        self._replacing = RandomStream(self._key)  # the compiled loop breeds ahead of replacing
        self._is_constrained = bool(population.cv.any())  # a feasible population stays so

    @property
    def population(self) -> Population:  # type: ignore[override]
        """A copy of the members."""
        return self.members.copy()

    def propose(self, count: int) -> Floats:
        first, self._n_proposed = self._n_proposed, self._n_proposed + count
        size, serials = len(self.members), range(first, first + count)
        return self.variation([self.mating(s % size, self.mating_range(s)) for s in serials])

    def accept(self, offspring: Offspring) -> None:
        rows = zip(offspring.F, offspring.cv.tolist(), offspring.serials.tolist(), strict=True)
        for row, (f, cv, serial) in enumerate(rows):
            if self.normalization.observe(f, cv):  # step 2.4
                self._renew_values()
            z = self.normalization(f)
            self.update(offspring, row, z, self.mating_range(serial))
            self.keep_extremes(offspring, row, z)
            if self.normalization.is_due():
                self.renormalize()

    def set_weights(self, weights: Floats) -> None:
        """Give the subproblems other `weights`. Their solutions and neighbours stay."""
        settings = self.algorithm
        self.weights, self._varying = weights, self._varying_objectives()
        weights = weights * self._varying
        weights[~weights.any(axis=1)] = self._varying
        self.subproblems = Subproblems(
            weights, settings.scalarizing, theta=settings.theta, p=settings.p
        )
        self._renew_values()

    def mating_range(self, serial: int) -> Ints:
        """Step 2.1: the subproblems among which a child mates and replaces.

        It must follow from the child's `serial` alone, as it is asked again when the child is back.
        """
        if serial < 0 or self.random.uniform_for(self._key, serial) >= self.algorithm.neighbor_prob:
            return self._everyone
        return self.neighbors[serial % len(self.neighbors)]  # type: ignore[no-any-return]

    def mating(self, subproblem: int, mates: Ints) -> Sequence[int]:
        """Step 2.2: different parents from the `mates`, for the child of a `subproblem`."""
        own = (mates == subproblem).nonzero()[0].tolist()[:1] if self.operators.has_target else []
        return [*map(mates.item, self.random.distinct(len(mates), self.operators.n_parents, own))]

    def variation(self, parents: Sequence[Sequence[int]]) -> Floats:
        """Steps 2.2 and 2.3: a child for each row of `parents`, by crossover and mutation."""
        return self.operators(self.members.X, parents, self.random)

    def update(self, offspring: Offspring, row: int, z: Floats, rivals: Ints) -> None:
        """Step 2.5: a `row` of the `offspring` replaces a random few of the `rivals` that it beats.

        `z` holds its normalised objectives. Less violation wins first (Jain and Deb 2014).
        """
        values = self.subproblems.values(z, rivals)
        wins, cv = values <= self.values[rivals], offspring.cv.item(row)
        if cv > 0 or self._is_constrained:
            wins = np.where(self.members.cv[rivals] == cv, wins, cv < self.members.cv[rivals])
        if beaten := wins.nonzero()[0].tolist():
            for i in self._replacing.shuffle_first(
                beaten, self.algorithm.max_replacements or len(beaten)
            ):
                rival = rivals.item(i)
                self.members.put(rival, offspring, row)
                self.values[rival] = values[i]

    def keep_extremes(self, solutions: Population, row: int, z: Floats) -> None:
        """A safeguard: offer a `row` of `solutions`, normalised to `z`, as an extreme point."""
        for own in self.extremes.offer(z, solutions.cv.item(row)) if self.extremes else ():
            self.members.put(own, solutions, row)
            self.values[own] = -np.inf

    def renormalize(self) -> None:
        """After each generation, fit the normalisation to the members. This is our addition."""
        changed = self.normalization.rescale(self.members.F, self.members.cv)
        if self._varying != self._varying_objectives():
            self.set_weights(self.weights)
        elif changed:
            self._renew_values()

    def _varying_objectives(self) -> list[bool]:
        varying = [self.normalization.has_varied(j) for j in range(self.space.n_obj)]
        return varying if self.algorithm._is_guarded() and any(varying) else [True] * len(varying)

    def _renew_values(self) -> None:
        Z = self.normalization(self.members.F)
        self.values = self.subproblems.own_values(Z)
        if self.extremes:
            self.extremes.set(Z, self.members.cv)
            self.values[self.extremes.subproblems] = -np.inf  # no scalarized value beats them


@dataclass(frozen=True, kw_only=True, eq=False)
class MOEAD(NeighborhoodAlgorithm):
    """MOEA/D: each weight vector has one solution, and a child replaces the neighbours it beats.

    It follows Zhang and Li (2007), with the mating range and the replacement limit of Li and Zhang
    (2009). Less constraint violation wins first (Jain and Deb 2014). For MOEA/D-DE, pass
    `crossover=DifferentialEvolution(from_target=True)`. Its steps are those of `MOEADSearch`.

    Args:
        scalarizing: "pbi", "chebyshev", "p_norm" or "weighted_sum", as in `mf.scalarize`.
        p: The exponent of "p_norm".
        max_replacements: The most solutions that one child replaces; `None` for no limit.
        safeguards: Whether normalisation guards against losing parts of the front. The subproblems
            then aim beyond the best values seen, those on the axes keep the extreme points,
            and a constant objective gets no weight.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MOEAD(pop_size=20, scalarizing="chebyshev")
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "moead"
    search_type: ClassVar[type[Search]] = MOEADSearch
    _accelerated: ClassVar[type[Search]] = MOEADSearch

    scalarizing: str = "pbi"
    p: float = 2.0
    max_replacements: int | None = 2
    safeguards: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of(self.scalarizing, "scalarizing function", _SCALARIZING)
        as_float(self.p, "p", 1)
        as_bool(self.safeguards, "safeguards")
        is_sum = self.scalarizing == "weighted_sum" or (self.scalarizing, self.p) == ("p_norm", 1)
        if is_sum and self.targets is not None:
            raise ValueError("a weighted sum cannot aim at targets; use 'chebyshev' or 'pbi'")
        if self.max_replacements is not None:
            self._set("max_replacements", as_int(self.max_replacements, "max_replacements"))

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        operators = self.make_variation(space, rng)
        state = self._compiled(space, population, rng, operators, *self.weight_vectors(space, rng))
        return NativeSearch(self, state, population, calls_python=operators._calls_python)

    def _compiled(
        self,
        space: Space,
        population: Population,
        rng: np.random.Generator,
        operators: Variation,
        weights: Floats,
        places: Floats,
    ) -> _core.MoeaD:
        parameter = self.p if self.scalarizing == "p_norm" else self.theta
        return _core.MoeaD(
            bounds=space._compiled,
            weights=weights,
            places=places,
            initial=packed(population),
            scalarizer=_core.Scalarizer(_core.ScalarizerKind[self.scalarizing], parameter),
            neighbors=self.neighbors,
            neighbor_prob=self.neighbor_prob,
            max_replacements=self.max_replacements or len(population),
            aims=self._aims(weights, places) if self._is_guarded() else weights[:0],
            scaling=self._scaling(space, self.normalize, self._extrapolation()),
            variation=operators._compiled,
            seed=to_seed(rng),
        )

    def _is_guarded(self) -> bool:
        return self.safeguards and self.normalize and self.ideal is None

    def _aims(self, weights: Floats, places: Floats) -> Floats:
        """Where the subproblems' optima lie, unless too few of those are near an axis."""
        if self.scalarizing == "pbi":
            return places
        optima = generalized_inverse(weights)
        return optima if optima.max(axis=0).min() >= 0.9 else places

    def _extrapolation(self) -> float:
        return 10.0 if self.safeguards else 0.0

    def _aimed_at(self, targets: Floats) -> Floats:
        if self.scalarizing == "pbi":
            return targets
        # With this power, the optimum of a p-norm on an affine front is the target.
        return generalized(targets) ** (1 - 1 / self.p if self.scalarizing == "p_norm" else 1)
