"""MO-CMA-ES: Igel, Hansen and Roth 2007, with the step sizes of Voß, Hansen and Igel 2010."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.capacity import require_room
from ..._base.checks import as_float
from ...dominance import is_nondominated
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import split_levels
from .._base import Space, SteadyStateAlgorithm
from .._search import PopulationSearch
from .smsemoa import most_contributing

_TARGET = 1 / (5 + 0.5**0.5)  # the rate of success at which a step size stays
_THRESHOLD = 0.44  # above this rate, a step does not enter the evolution path


class MOCMAESSearch(PopulationSearch["MOCMAES"]):
    """The steps of MO-CMA-ES (Voß, Hansen and Igel 2010, Algorithm 1).

    Steps are measured in widths of the bounds. Each attribute has a row for each member.

    Attributes:
        step_sizes: The factor of a member's normal distribution.
        success_rates: The smoothed share of its children that have survived.
        paths: Its evolution path.
        factors: A matrix A for which its covariance is A times the transpose of A.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MOCMAES(pop_size=10)
        >>> search = mf.algorithms.MOCMAESSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape, search.factors.shape
        ((3, 12), (10, 12, 12))
    """

    def initialization(self, population: Population) -> None:
        """Give each member of the first `population` a round distribution."""
        (size, n), self.population = population.X.shape, population
        self.step_sizes = np.full(size, self.algorithm.step_size)
        self.success_rates, self.paths = np.full(size, _TARGET), np.zeros((size, n))
        self.factors = np.tile(np.eye(n), (size, 1, 1))
        self._inverses, self._random = self.factors.copy(), RandomStream(self.rng)
        self._widths = self.space.upper - self.space.lower
        self._parents, self._n_proposed = np.zeros(8 * size + 1024, int), 0  # by serial

    def propose(self, count: int) -> Floats:
        serials = self._n_proposed + np.arange(count)
        parents = self._parents[serials % len(self._parents)] = self.mating(count)
        self._n_proposed += count
        normals = self.rng.standard_normal((count, self.space.n_var, 1))
        steps = self.step_sizes[parents, None] * (self.factors[parents] @ normals)[..., 0]
        children = self.population.X[parents] + steps * self._widths
        return np.asarray(children.clip(self.space.lower, self.space.upper))

    def accept(self, offspring: Offspring) -> None:
        size, parents = len(self.population), self._parents[offspring.serials % len(self._parents)]
        merged = self.population + offspring
        stays = np.zeros(len(merged), bool)
        stays[self.survival(merged, size)] = True
        born, slots = np.flatnonzero(stays[size:]), np.flatnonzero(~stays[:size])

        moves = offspring.X[born] - self.population.X[parents[born]]
        units = np.where(self._widths > 0, self._widths, 1)
        steps = moves / units / self.step_sizes[parents[born], None]
        is_own = offspring.serials >= 0
        self.step_size_update(parents[is_own], stays[size:][is_own])
        for state in self.step_sizes, self.success_rates, self.paths, self.factors, self._inverses:
            state[slots] = state[parents[born]]
        self.covariance_update(slots, steps)
        rows = np.arange(size)
        rows[slots] = size + born
        self.population = merged[rows]

    def mating(self, count: int) -> Ints:
        """The parents of `count` children, from the best members as in the (mu + lambda) form."""
        least = np.flatnonzero(self.population.cv == self.population.cv.min())
        return self.rng.choice(least[is_nondominated(self.population.F[least])], count)

    def survival(self, merged: Population, count: int) -> Ints:
        """The `count` rows of `merged` that stay: by violation, level and hypervolume."""
        if len(feasible := np.flatnonzero(merged.cv == 0)) <= count:
            return np.argsort(merged.cv, kind="stable")[:count]
        levels = split_levels(F := merged.F[feasible], count, self._random)
        kept = most_contributing(F[levels.last], count - len(levels.chosen), self._random)
        return feasible[np.append(levels.chosen, levels.last[kept])]

    def step_size_update(self, members: Ints, successes: Floats) -> None:
        """Lengthen the steps of `members` whose `successes` are more frequent than the target."""
        rates, damping = self.success_rates, 1 + self.space.n_var / 2
        tries, won = (np.bincount(members, each, len(rates)) for each in (None, successes))
        weights = 1 - (1 - _TARGET / (2 + _TARGET)) ** tries
        rates += weights * (won / np.maximum(tries, 1) - rates)
        # Children of one batch share a step size, so together they change it at most by a factor e.
        changes = np.exp(np.minimum(tries / damping, 1) * (rates - _TARGET) / (1 - _TARGET))
        self.step_sizes = (self.step_sizes * changes).clip(1e-20, 1e3)

    def covariance_update(self, members: Ints, steps: Floats) -> None:
        """Add the `steps` by which new `members` arose, as in Suttorp, Hansen and Igel (2009)."""
        n, factors, inverses = self.space.n_var, self.factors[members], self._inverses[members]
        c_c, c_cov = 2 / (n + 2), 2 / (n * n + 6)
        # A step that rules have changed can be far longer than any sample (Hansen 2011).
        lengths = np.linalg.norm(inverses @ steps[..., None], axis=1)
        steps = steps / np.maximum(lengths / (n**0.5 + 2), 1)
        is_stalled = self.success_rates[members, None] >= _THRESHOLD
        paths = (1 - c_c) * self.paths[members] + ~is_stalled * (c_c * (2 - c_c)) ** 0.5 * steps
        kept = (1 - c_cov + is_stalled * c_cov * c_c * (2 - c_c))[..., None]

        w = inverses @ paths[..., None]
        root = np.sqrt(1 + c_cov / kept * (w * w).sum(axis=1, keepdims=True))
        gain = c_cov / kept / (1 + root)
        self.paths[members] = paths
        self.factors[members] = kept**0.5 * (factors + gain * paths[..., None] * w.swapaxes(1, 2))
        self._inverses[members] = (
            inverses - gain / root * w * (w.swapaxes(1, 2) @ inverses)
        ) / kept**0.5


@dataclass(frozen=True, kw_only=True, eq=False)
class MOCMAES(SteadyStateAlgorithm):
    """MO-CMA-ES: each member samples from its own normal distribution, and adapts its covariance.

    It suits smooth problems whose real variables interact strongly, and needs some hundreds of
    evaluations per member and variable. Selection is by level and hypervolume contribution (Igel,
    Hansen and Roth 2007), and a child is a success if it survives (Voß, Hansen and Igel 2010).
    Children are clipped to the bounds, not penalised. Its steps are those of `MOCMAESSearch`.

    Args:
        batch_size: How many children are proposed before any of them is accepted. The default is a
            whole generation, and 1 gives the steady-state form.
        step_size: The first standard deviation of a step, as a share of each variable's range.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MOCMAES(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "mo-cma-es"
    search_type = MOCMAESSearch
    _prefers_batches = True

    step_size: float = 0.2

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("step_size", as_float(self.step_size, "step_size", 1e-20, 1e3))

    def population_size(self, space: Space) -> int:
        size = super().population_size(space)
        require_room(size, 2 * space.n_var**2, "covariance matrices")
        return size
