"""The cross-entropy method, as in section IV-A of Giagkiozis, Purshouse and Fleming (2012)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ...population import Offspring, Population
from ...sampling import truncated_normal
from .._base import Space
from .._search import PopulationSearch
from .cross_entropy_settings import CrossEntropyAlgorithm


class CrossEntropySearch(PopulationSearch["CrossEntropy"]):
    """The steps of the cross-entropy method (Giagkiozis, Purshouse and Fleming 2012, IV-A).

    Attributes:
        model: The `mf.models.CrossEntropyModel`, with one distribution.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.Problem(lambda x: (x**2).sum(), [(-1, 1)] * 2, n_obj=1)
        >>> search = mf.algorithms.CrossEntropySearch.on(problem, mf.algorithms.CrossEntropy())
        >>> search.propose(3).shape
        (3, 2)
    """

    def initialization(self, population: Population) -> None:
        """Step 1: a distribution around the centre, which is fitted to the first `population`."""
        space = self.space
        centre = (space.lower / 2 + space.upper / 2).clip(*space.bounds.T)
        self.model = self.algorithm.make_model(space, centre[None])
        self.population = _ranked(population)
        self.model_update(self.population)
        self._sample, self._mean_proposed = population[:0], False

    def propose(self, count: int) -> Floats:  # step 2
        mean, std, space = self.model.mean, self.model.std, self.space
        X = truncated_normal(mean, std, space.lower, space.upper, (count, mean.size), seed=self.rng)
        if not self._mean_proposed:
            X[0], self._mean_proposed = mean[0], True
        return X

    def accept(self, offspring: Offspring) -> None:
        size = len(self.population)
        self.population = _ranked(self.population + offspring)[:size]
        self._sample += offspring
        if len(self._sample) >= size:
            self.model_update(self._sample)
            self._sample, self._mean_proposed = self._sample[:0], False

    def stats(self) -> dict[str, Any]:
        return {"mean": self.model.mean[0], "std": self.model.std[0]}

    def model_update(self, sample: Population) -> None:
        """Step 3: move the distribution towards the elite of a generation's `sample`."""
        self.model.update_all(_ranked(sample).X[: self.algorithm.elite_size(len(self.population))])


@dataclass(frozen=True, kw_only=True, eq=False)
class CrossEntropy(CrossEntropyAlgorithm):
    """The cross-entropy method for one objective (Giagkiozis, Purshouse and Fleming 2012).

    The first sample of each generation is the mean itself. The population keeps the best solutions
    seen, and `result.stats` has the last "mean" and "std". Its steps are those of
    `CrossEntropySearch`.

    Args:
        pop_size: The number of samples in a generation.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.Problem(lambda x: (x[0] - 3) ** 2, [(0, 10)], n_obj=1)
        >>> mf.minimize(problem, "cross-entropy", generations=30, seed=1).X[0].round(1).tolist()
        [3.0]
    """

    name = "cross-entropy"
    search_type = CrossEntropySearch

    pop_size: int | None = 100

    def population_size(self, space: Space) -> int:
        if space.n_obj != 1:
            raise ValueError(f"{self.name} takes 1 objective, got {space.n_obj}; see 'mace-gd'")
        return super().population_size(space)


def _ranked(solutions: Population) -> Population:
    return solutions[np.lexsort([solutions.F[:, 0], solutions.cv])]
