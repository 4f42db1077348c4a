"""The settings of the default algorithm."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_bool, as_int
from ...population import Population
from .._base import Search, Space
from .._bayes import Bayes, BayesSearch
from .bits import with_all_densities
from .blend import Blend
from .effects import with_diagonal
from .evolution import AutoSearch
from .rayemoa import RayEMOA

SMALL_BUDGET = 1000  # up to which a generation is as small as the first sample
_MOST_MODELLED = 1000, 15, 8  # variables, objectives, and items of a permutation


@dataclass(frozen=True, kw_only=True, eq=False)
class Auto(RayEMOA):
    """The default algorithm, which shares the evaluations between models and evolution.

    It begins as `Bayes`. As the evaluations grow in number, the models take less time for each, and
    an evolutionary search makes more of the designs. If it does not know the budget, it takes
    evaluations to be cheap, and is that evolutionary search alone.

    Its front is chosen from all designs that the run has evaluated, and not only from the last
    population.

    Args:
        budget: The number of evaluations that you plan. `minimize` passes its `max_evals`, so this
            is needed only for an `Optimizer`. It turns the models on, and stops nothing.
        keep_front: Whether the population holds all non-dominated solutions, as for `Bayes`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.Auto(budget=80)
        >>> len(mf.Optimizer(mf.problems.ZDT1(n_var=4), algorithm, seed=1).ask())
        8
    """

    name = "auto"
    search_type = AutoSearch  # type: ignore[assignment]
    _prefers_batches = _has_archive_as_front = _revises = True

    budget: int | None = None
    keep_front: bool = False
    _n_first: int | None = None  # the size of the first sample, if a run has chosen it

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.keep_front, "keep_front")
        if self.budget is not None:
            self._set("budget", as_int(self.budget, "budget", 1, 2**63 - 1))

    def population_size(self, space: Space) -> int:
        is_small = self._has_models(space) and (self.budget or 0) <= SMALL_BUDGET
        return self._first_size(space) if is_small else super().population_size(space)

    def initial(self, space: Space, count: int, rng: np.random.Generator) -> Floats:
        sample = Bayes(pop_size=self._first_size(space)).initial
        draw = sample if self._has_models(space) else super().initial
        return with_all_densities(space, with_diagonal(space, draw(space, count, rng), rng), rng)

    def start(self, space: Space, population: Population, rng: np.random.Generator) -> Search:
        if not self._has_models(space):
            return super().start(space, population, rng)
        size = RayEMOA(pop_size=None if self._n_first else self.pop_size).population_size(space)
        settings = Bayes(pop_size=self.population_size(space), keep_front=self.keep_front)
        guide = BayesSearch(settings, space, population, rng)
        return Blend(guide, partial(AutoSearch, self, space, rng=rng), size)

    def _has_models(self, space: Space) -> bool:
        sizes = space.n_var, space.n_obj, max((one[2] for one in space.layout), default=1)
        is_plain = type(self).search_type is Auto.search_type and self.budget is not None
        return is_plain and not np.greater(sizes, _MOST_MODELLED).any()

    def _first_size(self, space: Space) -> int:
        if not self._has_models(space):
            return super().population_size(space)
        return self._n_first or Bayes(pop_size=self.pop_size).population_size(space)

    def _choices(self, space: Space, budget: int | None, slots: int) -> dict[str, Any]:
        choices: dict[str, Any] = {"budget": self.budget or budget}
        told = self._with_choices(choices)
        assert isinstance(told, Auto)
        if told._has_models(space) and self.pop_size is None:
            choices["_n_first"] = max(told._first_size(space), slots)
            choices["keep_front"] = self.keep_front or choices["budget"] <= SMALL_BUDGET
        return choices
