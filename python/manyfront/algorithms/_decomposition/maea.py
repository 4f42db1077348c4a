"""MAEA-gD and MAEA-gD/RD: Yan, Giagkiozis and Fleming, GECCO 2015, section 4."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints, in_unit_box
from ..._base.bounds import in_widths
from ..._base.checks import as_float, as_int
from ...dominance import is_nondominated
from ...models._inverse import InverseModel, onto_simplex
from ...population import Population
from ...weights import generalized, generalized_inverse, well_spread
from .._base import Search, Space
from .._native import NativeSearch
from .moead import MOEAD, MOEADSearch


@dataclass(frozen=True, kw_only=True, eq=False)
class MAEAGD(MOEAD):
    """MAEA-gD: MOEA/D whose Chebyshev subproblems aim at evenly spread points of the simplex.

    The weights come from generalized decomposition, and subproblems are neighbours if those points
    are (Yan, Giagkiozis and Fleming 2015). Its steps are those of `MOEADSearch`.

    Args:
        scalarizing: Only "chebyshev".
        safeguards: As in `MOEAD`, but off by default, so that every solution serves its target.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MAEAGD(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "maea-gd"

    scalarizing: str = "chebyshev"
    safeguards: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.scalarizing != "chebyshev":
            raise ValueError(f"{self.name} scalarizes by 'chebyshev' alone; see 'moead'")

    def _targets(self, space: Space, rng: np.random.Generator) -> Floats | None:
        given = super()._targets(space, rng)
        return well_spread(space.n_obj, self.population_size(space)) if given is None else given


class MAEAGDRDSearch(MOEADSearch):
    """The steps of MAEA-gD/RD (Yan, Giagkiozis and Fleming 2015, section 4).

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MAEAGDRD(pop_size=10)
        >>> search = mf.algorithms.MAEAGDRDSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.redistribution().shape
        (10, 3)
    """

    def initialization(self, population: Population) -> None:
        """As in MOEA/D, from the first `population`."""
        super().initialization(population)
        settings = cast(MAEAGDRD, self.algorithm)
        self._moving = _MovingWeights(settings, self.space, self.weights)

    def propose(self, count: int) -> Floats:
        if self._moving.is_due() and (weights := self.redistribution()) is not None:
            self.set_weights(weights)
        self._moving.left -= count
        return super().propose(count)

    def stats(self) -> dict[str, Any]:
        return {"weights": self._moving.weights.copy()}

    def redistribution(self) -> Floats | None:
        """Steps 1 to 6: new weights, or `None` while the front has fewer than two solutions."""
        return self._moving.moved(self.members)


@dataclass(frozen=True, kw_only=True, eq=False)
class MAEAGDRD(MAEAGD):
    """MAEA-gD/RD: MAEA-gD that moves its weights towards where the estimated designs lie densest.

    That gives Pareto estimation more samples there (Yan, Giagkiozis and Fleming 2015).
    `result.stats["weights"]` has the last weights. Its steps are those of `MAEAGDRDSearch`.

    Args:
        redistribute_every: K, the number of generations between two moves.
        alpha: The share of the way that a weight vector moves.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MAEAGDRD(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "maea-gd-rd"
    search_type = _accelerated = MAEAGDRDSearch

    redistribute_every: int = 10
    alpha: float = 0.05

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("redistribute_every", as_int(self.redistribute_every, "redistribute_every"))
        as_float(self.alpha, "alpha", 0, 1)

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        operators = self.make_variation(space, rng)
        weights, places = self.weight_vectors(space, rng)
        state = self._compiled(space, population, rng, operators, weights, places)
        search = _CompiledRedistribution(
            self, state, population, calls_python=operators._calls_python
        )
        search.moving = _MovingWeights(self, space, weights)
        return search


class _CompiledRedistribution(NativeSearch):
    state: _core.MoeaD
    moving: _MovingWeights

    def propose(self, count: int) -> Floats:
        self._redistribute_if_due()
        self.moving.left -= count
        return super().propose(count)

    def loop_size(self, count: int, batch_size: int) -> int:
        self._redistribute_if_due()
        return min(count, -(-self.moving.left // batch_size) * batch_size)

    def loop(self, block: _core.Block, batch_size: int) -> None:
        n_before = block.n_rows
        try:
            super().loop(block, batch_size)
        finally:
            self.moving.left -= block.n_rows - n_before

    def stats(self) -> dict[str, Any]:
        return {"weights": self.moving.weights.copy()}

    def _redistribute_if_due(self) -> None:
        if self.moving.is_due() and (weights := self.moving.moved(self.population)) is not None:
            self.state.set_weights(weights)


class _MovingWeights:
    """`left` counts the children until the next move."""

    def __init__(self, settings: MAEAGDRD, space: Space, weights: Floats) -> None:
        self.settings, self.space = settings, space
        self.weights: Floats = weights / weights.sum(axis=1, keepdims=True)
        given = settings.weights is not None or settings.targets is not None
        self.places = generalized_inverse(weights) if given else well_spread(*weights.shape[::-1])
        self.period = self.left = settings.redistribute_every * len(weights)

    def is_due(self) -> bool:
        if self.left > 0:
            return False
        self.left = self.period
        return True

    def moved(self, population: Population) -> Floats | None:
        rows = np.flatnonzero(population.feasible)
        rows = rows[is_nondominated(population.F[rows])]
        if len(rows) < 2:
            return None
        designs = in_widths(population.X[rows], self.space.bounds)
        found = onto_simplex(in_unit_box(population.F[rows]))  # step 1
        estimates = InverseModel(found, designs, smoothing=1)(self.places)  # steps 2 to 4
        for place, share in zip(*_densest(estimates, self.settings.neighbors), strict=True):
            gaps = np.linalg.norm(found - self.places[place], axis=1)
            moved = rows[np.argsort(gaps, kind="stable")[: int(len(population) * share)]]  # 6.2
            aim = generalized(self.places[place])
            self.weights[moved] += self.settings.alpha * (aim - self.weights[moved])  # 6.3
        return self.weights


def _densest(designs: Floats, count: int) -> tuple[Ints, Floats]:
    """Steps 5 and 6.1: the rows with the least mean distance to all others, and their shares."""
    from scipy.spatial.distance import cdist

    parts = np.array_split(designs, len(designs) // 512 + 1)
    distances = np.concatenate([cdist(part, designs).mean(axis=1) for part in parts])
    rows = np.argsort(distances, kind="stable")[:count]
    variation = distances[rows].sum() - distances[rows]
    total = variation.sum()
    return rows, variation / total if total > 0 else np.full(len(rows), 1 / len(rows))
