"""MACE and MACE-gD: Giagkiozis, Purshouse and Fleming, ACSE Research Report 1029, 2012."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ..._base.checks import as_bool, as_int
from ..._base.seeds import to_seed
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import ChebyshevElites
from ...weights import generalized
from .._base import Search, Space, SteadyStateAlgorithm
from .._decomposition.base import ShapedAlgorithm, WeightedAlgorithm
from .._native import NativeSearch, packed
from .._search import PopulationSearch
from .cross_entropy_settings import CrossEntropyAlgorithm


class MACESearch(PopulationSearch["MACE"]):
    """The steps of MACE and MACE-gD (Giagkiozis, Purshouse and Fleming 2012, Algorithm 1).

    Attributes:
        members: A `Population` with the solution of each subproblem, which changes in place.
        model: The `mf.models.CrossEntropyModel`, with a distribution per subproblem.
        elites: The `mf.selection.ChebyshevElites`, which holds the members' normalised objectives.
        normalization: The `mf.normalization.RunningNormalization`.
        random: The `mf.sampling.RandomStream`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MACE(pop_size=10)
        >>> search = mf.algorithms.MACESearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> len(search.elite(0)), search.propose(3).shape
        (4, (3, 12))
    """

    def initialization(self, population: Population) -> None:
        """Give each member of the first `population` a weight vector and a distribution."""
        settings = self.algorithm
        weights = settings.weight_vectors(self.space, self.rng)[0]
        self.members, self.random = population.copy(), RandomStream(self.rng)
        self.model = settings.make_model(self.space, population.X)
        self.normalization = settings._running_normalization(
            self.space, population.F, population.cv, settings.normalize
        )
        self.elites = ChebyshevElites(weights, settings.elite_size(len(population)))
        self._renew_elites()
        self._n_proposed = 0

    @property
    def population(self) -> Population:  # type: ignore[override]
        """A copy of the members."""
        return self.members.copy()

    def propose(self, count: int) -> Floats:
        children = np.empty((count, self.space.n_var))
        for row in range(count):
            generation, subproblem = divmod(self._n_proposed + row, len(self.members))
            self.model_update(subproblem, self.elite(subproblem))
            children[row] = self.sampling(subproblem, generation + 1)
        self._n_proposed += count
        return children

    def accept(self, offspring: Offspring) -> None:
        for row in range(len(offspring)):
            if self.normalization.observe(offspring.F[row], offspring.cv[row]):
                self._renew_elites()
            self.update(offspring, row)
            if self.normalization.is_due():
                self.renormalize()

    def stats(self) -> dict[str, Any]:
        return {"mean": self.model.mean, "std": self.model.std}

    def elite(self, subproblem: int) -> Ints:
        """Lines 10 to 12: the members that serve a `subproblem` best."""
        return self.elites.elite(subproblem)

    def model_update(self, subproblem: int, elite: Ints) -> None:
        """Lines 13 and 14: move the distribution of a `subproblem` towards its `elite`."""
        self.model.update(subproblem, self.members.X, elite)

    def sampling(self, subproblem: int, generation: int) -> Floats:
        """Line 15: the child of a `subproblem` in a `generation`, which counts from 1."""
        if self.algorithm.means_every and generation % self.algorithm.means_every == 0:
            return np.asarray(self.model.mean[subproblem])
        return self.model.sample(subproblem, self.random)

    def update(self, offspring: Offspring, row: int) -> None:
        """Lines 16 to 21: a `row` of the `offspring` may replace its subproblem's solution."""
        z = self.normalization(offspring.F[row])
        cv = offspring.cv[row]
        serial = offspring.serials[row]
        subproblem = self.elites.best_served(z, cv) if serial < 0 else serial % len(self.members)
        if self.elites.improves(z, cv, subproblem):
            self.members.put(subproblem, offspring, row)
            self.elites.set(subproblem, z, cv)

    def renormalize(self) -> None:
        """After each generation, fit the normalisation to the members. This is our addition."""
        if self.normalization.rescale(self.members.F, self.members.cv):
            self._renew_elites()

    def _renew_elites(self) -> None:
        self.elites.set(0, self.normalization(self.members.F), self.members.cv)


@dataclass(frozen=True, kw_only=True, eq=False)
class MACE(WeightedAlgorithm, CrossEntropyAlgorithm, SteadyStateAlgorithm):
    """MACE: the cross-entropy method for each of many Chebyshev subproblems.

    Each subproblem fits a truncated normal distribution to the solutions of the whole population
    that serve it best (Giagkiozis, Purshouse and Fleming 2012). The weights are evenly spread.
    `result.stats` has the last "mean" and "std", with a row per subproblem. Its steps are those of
    `MACESearch`.

    Args:
        means_every: Once in so many generations, the means are evaluated in place of samples.
            `None` never does that.
        normalize: Whether to measure each objective against the front's present extent, so that
            its units do not matter.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MACE(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "mace"
    search_type = _accelerated = MACESearch

    means_every: int | None = 25
    normalize: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.normalize, "normalize")
        if self.means_every is not None:
            self._set("means_every", as_int(self.means_every, "means_every", 2))

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        state = _core.Mace(
            model=self.make_model(space, population.X)._compiled,
            weights=self.weight_vectors(space, rng)[0],
            initial=packed(population),
            n_elite=self.elite_size(len(population)),
            means_every=self.means_every or 0,
            scaling=self._scaling(space, self.normalize),
            seed=to_seed(rng),
        )
        return NativeSearch(
            self,
            state,
            population,
            stats=lambda: {"mean": state.model().means(), "std": state.model().deviations()},
        )

    def _aimed_at(self, targets: Floats) -> Floats:
        return generalized(targets)


@dataclass(frozen=True, kw_only=True, eq=False)
class MACEGD(ShapedAlgorithm, MACE):
    """MACE-gD: MACE with weights by generalized decomposition, which spread its solutions evenly.

    It follows Giagkiozis, Purshouse and Fleming (2012). Its steps are those of `MACESearch`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MACEGD(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "mace-gd"
