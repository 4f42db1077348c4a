"""Steady-state evolution by hypervolume along rays."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.capacity import MOST_NUMBERS, require_room
from ..._base.seeds import to_seed
from ...operators import SBX, PolynomialMutation, Variation, differential_step, multiscale_mutation
from ...population import Offspring, Population
from ...selection import OperatorShares
from .._base import Search, Space, SteadyStateAlgorithm
from .._native import NativeSearch, packed
from .ray_survival import RaySurvivalSearch, Success


class RayEMOASearch(RaySurvivalSearch["RayEMOA"]):
    """The steps of `RayEMOA`: four variation operators, which share the children by their success.

    To add an operator, write a method that returns a parent's slot and its child, and name it in
    `usual_shares`.

    Attributes:
        usual_shares: The name of each operator's method, and its share before any success.
        shares: The `mf.selection.OperatorShares`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RayEMOA(pop_size=10)
        >>> search = mf.algorithms.RayEMOASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    usual_shares: ClassVar[Mapping[str, float]] = {
        "sbx": 3,
        "differential": 1,
        "local_differential": 1,
        "mutation": 1,
    }

    def initialization(self, population: Population) -> None:
        """Measure the first `population`, and give the operators their usual shares."""
        super().initialization(population)
        self.shares = OperatorShares(list(self.usual_shares.values()))
        self._sbx = Variation(self.space, SBX(eta=20), PolynomialMutation(), self.rng)
        self._children = dict.fromkeys(self.usual_shares, 0)
        self._makers = [0] * (8 * len(population) + 1024)  # of the latest children, by serial
        self._n_proposed = self._n_accepted = 0

    def propose(self, count: int) -> Floats:
        children, names = np.empty((count, self.space.n_var)), list(self.usual_shares)
        for row in range(count):
            operator = self.shares.choose(self.random)
            self._makers[(self._n_proposed + row) % len(self._makers)] = operator
            self._children[names[operator]] += 1
            parent, children[row] = getattr(self, names[operator])()
            if (children[row] == self.members.solutions.X[parent]).all():
                children[row] = multiscale_mutation(children[row], self.space, self.random)
        self._n_proposed += count
        return children

    def accept(self, offspring: Offspring) -> None:
        for row, serial in enumerate(offspring.serials.tolist()):
            success = self.survival(offspring, row)
            if serial >= 0:
                self.credit(self._makers[serial % len(self._makers)], success)
            self._n_accepted += 1
            if self._n_accepted % len(self.members) == 0:
                self.renormalize()
                self.adaptation()

    def stats(self) -> dict[str, Any]:
        return {"children": dict(self._children)}

    def credit(self, operator: int, success: Success) -> None:
        """Reward an `operator` for its child's `success`. Filling a gap counts only a tenth."""
        gain = success.gain * (1 if success.dominates else 0.1)
        self.shares.credit(operator, gain, success.lessens_violation)

    def adaptation(self) -> None:
        """After each generation, share the children out again."""
        self.shares.adapt()

    def sbx(self) -> tuple[int, Floats]:
        """Simulated binary crossover of two tournament winners, and polynomial mutation."""
        parents = self.tournament(), self.tournament()
        return parents[0], self._sbx(self.members.solutions.X, [parents], self.random)[0]

    def differential(self) -> tuple[int, Floats]:
        """A step along the difference between two random members."""
        parent = self.any_parent()
        to = self.mate(parent, parent, 1)
        return parent, self._step(parent, to, self.mate(parent, to, 1), 1)

    def local_differential(self) -> tuple[int, Floats]:
        """A step along the line through a neighbour, or the difference between two neighbours."""
        parent = self.any_parent()
        to = self.mate(parent, parent, 10)
        if self.random.chance(0.5):
            return parent, self._step(parent, to, parent, -1 if self.random.chance(0.5) else 1)
        return parent, self._step(parent, to, self.mate(parent, to, 10), 1)

    def mutation(self) -> tuple[int, Floats]:
        """A mutation of about two variables, at any scale."""
        parent = self.any_parent()
        return parent, multiscale_mutation(
            self.members.solutions.X[parent], self.space, self.random
        )

    def tournament(self) -> int:
        """The slot of the best of eight random members, by violation and then by contribution."""
        cv, rivals = self.members.solutions.cv, [self._any_member() for _ in range(8)]
        return min(rivals, key=lambda slot: (cv[slot], -self.contributions[slot]))

    def any_parent(self) -> int:
        """The slot of a tournament winner, an extreme point or, most often, a random member."""
        if self.random.chance(0.25):
            return self.tournament()
        if len(self.extremes) and self.random.chance(0.1):
            return int(self.extremes[self.random.below(len(self.extremes))])
        return self._any_member()

    def mate(self, parent: int, taken: int, draws: int) -> int:
        """The nearest to a `parent` of some random `draws`, which avoid it and the slot `taken`."""
        others: list[int] = []
        while len(others) < draws:
            if (other := self._any_member()) not in (parent, taken) or len(self.members) <= 2:
                others.append(other)
        return others[self.squared_distances(np.array(others), parent).argmin() if draws > 1 else 0]

    def _any_member(self) -> int:
        return self.members.slot(self.random.below(len(self.members)))

    def _step(self, parent: int, to: int, start: int, sign: int) -> Floats:
        X, bounds = self.members.solutions.X, self.space
        scale = sign * (0.3 + 0.7 * self.random.uniform())
        child = differential_step(X[parent], X[to], X[start], scale, bounds, self.random)
        return (
            PolynomialMutation()(child[None], bounds, self.random)[0]
            if self.random.chance(0.3)
            else child
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class RayEMOA(SteadyStateAlgorithm):
    """An evolutionary algorithm that learns the front's extent and shape, and which operators work.

    Each child replaces the member that adds least hypervolume, as measured along some thousands of
    rays. Four variation operators share the children by their recent gains, and
    `result.stats["children"]` counts them. Its steps are those of `RayEMOASearch`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RayEMOA(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "ray-emoa"
    search_type = _accelerated = RayEMOASearch

    def population_size(self, space: Space) -> int:
        size = super().population_size(space)
        require_room(size, space.n_obj, "objective vectors", MOST_NUMBERS // 10)  # 16 rays each
        return size

    def _mutates_choices(self) -> bool:
        return True

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        state = _core.Auto(space._compiled, packed(population), to_seed(rng))
        names = RayEMOASearch.usual_shares
        return NativeSearch(
            self,
            state,
            population,
            stats=lambda: {"children": dict(zip(names, state.children_by_operator(), strict=True))},
        )
