"""The settings of the default algorithm, which chooses its method by the budget."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_bool, as_int
from ...population import Offspring, Population
from .._base import Guide, Search, Space
from .._bayes import Bayes, BayesSearch, best_of
from .._rayemoa import RayEMOA
from .bits import with_all_densities
from .evolution import OPERATORS, AutoSearch

SMALL_BUDGET, LARGE_BUDGET = 1000, 10_000
_MOST_MODELLED = 64, 15, 8  # variables, objectives, and items of a permutation


class HandOver(Search):
    """Bayesian optimisation for so many evaluations, and then evolution from the best solutions."""

    def __init__(
        self, algorithm: Auto, space: Space, population: Population, rng: np.random.Generator
    ) -> None:
        self._algorithm, self._space, self._rng = algorithm, space, rng
        self._guided = BayesSearch(algorithm._bayes(), space, population, rng)
        self._search: Search = self._guided
        self._n_left, self._n_before = algorithm._n_guided(space) - len(population), 0

    @property
    def population(self) -> Population:  # type: ignore[override]
        return self._search.population

    def propose(self, count: int) -> Floats:
        return self._next().propose(count)

    def accept(self, offspring: Offspring) -> None:
        serials = np.maximum(offspring.serials - self._n_before, -1)
        self._search.accept(replace(offspring, serials=serials))
        self._n_left -= int(np.count_nonzero(offspring.serials >= 0))

    def reject(self, X: Floats) -> None:
        self._search.reject(X)

    def stats(self) -> dict[str, Any]:
        children = dict.fromkeys(OPERATORS, 0)
        children |= self._search.stats().get("children", {})
        return {"children": children | {"bayes": self._guided._n_proposed}}

    def _guide(self) -> Guide | None:
        return self._next()._guide()

    def _next(self) -> Search:
        """The search that makes the next proposal."""
        if self._n_left <= 0 and self._search is (guide := self._guided):
            best = best_of(guide.evaluated, self._algorithm._evolving_size(self._space))
            self._search = self._algorithm._evolve(self._space, best, self._rng)
            self._n_before = guide._n_proposed
            if isinstance(self._search, AutoSearch):  # its batches end with the run's generations
                self._search._next_plan -= self._n_before % len(best)
        return self._search


@dataclass(frozen=True, kw_only=True, eq=False)
class Auto(RayEMOA):
    """The default algorithm, which chooses its method by the number of evaluations.

    Up to 1,000 evaluations it is `Bayes`. From 10,000, or if it does not know the budget, it is an
    evolutionary search. In between, it begins with the first and hands over to the second.

    Its front is chosen from all designs that the run has evaluated, and not only from the last
    population.

    Args:
        budget: The number of evaluations that you plan. `minimize` passes its `max_evals`, so this
            is needed only for an `Optimizer`. It chooses the method, and stops nothing.
        keep_front: As for `Bayes`, while that runs.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.Auto(budget=80)
        >>> len(mf.Optimizer(mf.problems.ZDT1(n_var=4), algorithm, seed=1).ask())
        8
    """

    name = "auto"
    search_type = AutoSearch  # type: ignore[assignment]
    _prefers_batches = _has_archive_as_front = True

    budget: int | None = None
    keep_front: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.keep_front, "keep_front")
        if self.budget is not None:
            self._set("budget", as_int(self.budget, "budget", 1, 2**63 - 1))

    def population_size(self, space: Space) -> int:
        if self._n_guided(space) == SMALL_BUDGET:
            return self._bayes().population_size(space)
        return super().population_size(space)

    def initial(self, space: Space, count: int, rng: np.random.Generator) -> Floats:
        if self._n_guided(space):
            return self._bayes().initial(space, count, rng)
        return with_all_densities(space, super().initial(space, count, rng), rng)

    def start(self, space: Space, population: Population, rng: np.random.Generator) -> Search:
        if self._n_guided(space) > len(population):
            return HandOver(self, space, population, rng)
        return self._evolve(space, population, rng)

    def _n_guided(self, space: Space) -> int:
        """It is the same for all small budgets, so that such a run can be extended unchanged."""
        sizes = space.n_var, space.n_obj, max((one[2] for one in space.layout), default=1)
        is_changed = type(self).search_type is not Auto.search_type
        if self.budget is None or is_changed or np.greater(sizes, _MOST_MODELLED).any():
            return 0
        budget = min(max(self.budget, SMALL_BUDGET), LARGE_BUDGET)
        span = LARGE_BUDGET - SMALL_BUDGET
        fading = SMALL_BUDGET**2 * (LARGE_BUDGET - budget) // (budget * span)
        # A guided evaluation is worth several others, so at least four take the place of each.
        return max(fading, (4 * SMALL_BUDGET - budget) // 3)

    def _bayes(self) -> Bayes:
        return Bayes(pop_size=self.pop_size, keep_front=self.keep_front)

    def _evolving_size(self, space: Space) -> int:
        usual = RayEMOA().population_size(space)
        return max(usual * self.keep_front, self.pop_size or usual)

    def _evolve(self, space: Space, population: Population, rng: np.random.Generator) -> Search:
        return super().start(space, population, rng)

    def _choices(self, space: Space, budget: int | None, slots: int) -> dict[str, Any]:
        told = self._with_choices({"budget": self.budget or budget})
        assert isinstance(told, Auto)
        is_small = told._n_guided(space) == SMALL_BUDGET
        return {"budget": told.budget} | (
            self._bayes()._choices(space, budget, slots) if is_small else {}
        )
