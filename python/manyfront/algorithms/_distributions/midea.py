"""The naive MIDEA: Bosman and Thierens, Evolutionary Multi-Criterion Optimization, 2005."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints, in_unit_box
from ..._base.bounds import in_widths
from ..._base.checks import as_float
from ...population import Offspring, Population
from ...sampling import truncated_normal
from .._base import Algorithm
from .._search import PopulationSearch


class MIDEASearch(PopulationSearch["MIDEA"]):
    """The steps of the naive MIDEA (Bosman and Thierens 2005).

    Attributes:
        pool: The population at the last fit, and the children since.
        means: The mean of each cluster's distribution.
        deviations: Its standard deviations.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MIDEA(pop_size=10)
        >>> search = mf.algorithms.MIDEASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Fit the model to the first `population`."""
        self.population = population
        self.modeling()

    def propose(self, count: int) -> Floats:
        chosen = self.rng.integers(len(self.means), size=count)
        mean, std = self.means[chosen], self.deviations[chosen]
        return truncated_normal(mean, std, self.space.lower, self.space.upper, seed=self.rng)

    def accept(self, offspring: Offspring) -> None:
        self.pool += offspring
        self.population = self.pool[self.diversity_selection(self.preselection())]
        if len(self.pool) * self.algorithm.tau >= len(self.population):
            self.modeling()

    def preselection(self) -> Ints:
        """The rows of the pool that the fewest others dominate."""
        size, feasible = len(self.population), self.pool.feasible
        counts = np.ones(len(self.pool), dtype=np.int64)
        counts[feasible] = _core.domination_counts(self.pool.F[feasible])
        wanted = max(int(self.algorithm.delta * size), np.count_nonzero(counts == 0))
        shuffled = self.rng.permutation(len(counts))
        ranked = shuffled[np.lexsort([counts[shuffled], self.pool.cv[shuffled]])]
        return ranked[: max(min(wanted, np.count_nonzero(feasible)), size)]

    def diversity_selection(self, rows: Ints) -> Ints:
        """Of those `rows`, a population in which each is farthest from the ones before it."""
        F = in_unit_box(self.pool.F[rows])
        order = np.roll(np.arange(len(rows)), -np.argmax(F[:, self.rng.integers(F.shape[1])]))
        return rows[order[_core.farthest_points(F[order], len(self.population))]]

    def modeling(self) -> None:
        """Fit a distribution to each cluster, and start a new pool."""
        self.pool: Population = self.population
        lower, widths = self.space.lower, self.space.upper - self.space.lower
        scaled = in_widths(self.population.X, self.space.bounds)
        clusters = [scaled[rows] for rows in self.clustering() if len(rows) > 1] or [scaled]
        self.means = lower + widths * np.array([X.mean(axis=0) for X in clusters])
        self.deviations = widths * np.array([X.std(axis=0) for X in clusters])

    def clustering(self) -> list[Ints]:
        """The leader algorithm: in random order, each joins the first leader near it, or leads."""
        F = in_unit_box(self.population.F)
        reach = self.algorithm.threshold * math.sqrt(F.shape[1])
        left, clusters = self.rng.permutation(len(F)), []
        while len(left):
            near = np.linalg.norm(F[left] - F[left[0]], axis=1) <= reach
            clusters.append(left[near])
            left = left[~near]
        return clusters


@dataclass(frozen=True, kw_only=True, eq=False)
class MIDEA(Algorithm):
    """The naive MIDEA: samples from a mixture of axis-parallel normal distributions.

    Each cluster of the population in objective space has one distribution (Bosman and Thierens
    2005). The population is the paper's selected set. Its steps are those of `MIDEASearch`.

    Args:
        tau: The selection share τ. The model is fitted again once the population is at most this
            share of itself and the children since the last fit.
        delta: The survivors are the most diverse of `delta` times as many least dominated ones.
        threshold: How far a solution may lie from the leader of its cluster, as a share of the
            diagonal of the population's objectives.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MIDEA(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "midea"
    search_type = MIDEASearch

    tau: float = 0.3
    delta: float = 1.5
    threshold: float = 0.3

    def __post_init__(self) -> None:
        super().__post_init__()
        as_float(self.tau, "tau", 0.01, 1)
        as_float(self.delta, "delta", 1, 100)
        as_float(self.threshold, "threshold")
