"""Finding the designs that promise most."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats
from .._base import CHOICE, Space
from .acquisition import Acquisition, Equalities, Models

_N_FIRST, _N_LATER = 320, 60  # candidates in the first round, and in each later one
_LEAST_DOWNHILL = 8  # variables, from which random steps alone seldom find a good direction
# For each later round: the size of a step, as a share of the region, and how many more candidates
# are kept than are wanted. They are for one design, for two or three, and for more.
_ROUNDS = (
    ((0.15, 11), (0.07, 6), (0.03, 3), (0.012, 1)),
    ((0.12, 8), (0.04, 4), (0.015, 2)),
    ((0.08, 3), (0.025, 1)),
)


class Cube:
    """The variables that are not fixed, each from 0 to 1. A choice has a unit for each value."""

    def __init__(self, space: Space) -> None:
        self._space, designs = space, space._designs
        self._designs = None if designs is None or designs.takes_any else designs
        half = space.upper / 2 - space.lower / 2
        self._free = np.flatnonzero(half > 0) if half.any() else np.zeros(1, int)
        levels = np.ones(space.n_var)
        for kind, first, _, count in space.layout:
            levels[first] = count if kind == CHOICE else 1
        self.top = levels[self._free]
        self.unordered = np.flatnonzero(self.top > 1)
        self._lower, self._half = space.lower[self._free], np.maximum(half[self._free], 5e-324)
        self._all = designs
        parents = designs.parents if designs else []
        self.parents = np.flatnonzero(np.isin(self._free, parents)).tolist()
        self._latest: tuple[Floats, Floats] | None = None  # points, and their known outputs

    def of(self, X: Floats, offsets: Floats | None = None) -> Floats:
        """`offsets` lead beyond the designs. An infinite one makes the whole point NaN."""
        U = self._scaled(X if self._designs is None else self._designs.canonical(X))
        if offsets is None:
            return U
        is_finite = np.isfinite(offsets).all(axis=1, keepdims=True)
        return np.where(is_finite, U + offsets[:, self._free].clip(-1e6, 1e6), np.nan)

    def in_space(self, U: Floats) -> Floats:
        X, offsets = np.tile(self._space.lower, (len(U), 1)), U / self.top * self._half
        X[:, self._free] = self._lower + offsets + offsets
        return np.clip(X, self._space.lower, self._space.upper)

    def admissible(self, U: Floats) -> Floats:
        """Near points that obey the rules and are new. There may be fewer."""
        if self._designs is None:
            return U
        return self._scaled(self._designs.admissible(self.in_space(U)))

    def activity(self, U: Floats) -> Bools:
        assert self._designs is not None
        return self._designs.activity(self.in_space(U))

    def formula(self, column: int) -> Callable[[Floats], Floats] | None:
        """It gives that column of F, G and H for points of the cube, if that is known."""
        if (designs := self._all) is None or column not in designs.known_columns:
            return None

        def values(U: Floats) -> Floats:
            if self._latest is None or self._latest[0] is not U:
                self._latest = U, designs.known(self.in_space(U))
            return self._latest[1][:, designs.known_columns.index(column)]

        return values

    def _scaled(self, X: Floats) -> Floats:
        return np.asarray((X[:, self._free] / 2 - self._lower / 2) / self._half * self.top)


class Region:
    """A box within the cube, in which candidates are drawn. It never limits a choice."""

    def __init__(self, cube: Cube, random: _core.Random) -> None:
        self._cube, self._random, self._lower, self._upper = cube, random, 0 * cube.top, cube.top

    def near(self, centre: Floats, radius: Floats | float) -> Region:
        part, radii = Region(self._cube, self._random), np.where(self._cube.top > 1, np.inf, radius)
        part._lower = (centre - radii).clip(self._lower, self._upper)
        part._upper = (centre + radii).clip(self._lower, self._upper)
        return part

    def uniform(self, count: int) -> Floats:
        return self._drawn(self._lower[None], count, (1, 0, 1, 1))

    def with_parents(self, point: Floats) -> Region:
        """The part in which the same variables are active as at that point."""
        part, parents = self.near(point, np.inf), self._cube.parents
        part._lower[parents] = part._upper[parents] = point[parents]
        return part

    def emptiest(self, points: Floats, overhang: float = 0.0) -> Floats:
        """Of a few candidates, the farthest from all points. Many would favour the corners.

        With an `overhang`, they are drawn from a wider box, so that more values lie on the bounds.
        """
        U = self.uniform(8)
        U = U + overhang * (2 * U - 1) * (self._cube.top == 1)
        U = self._cube.admissible(U.clip(0, self._cube.top))
        return U[_core.least_squared_gaps(U, points).argmax(), None] if len(U) else self.uniform(1)

    def best(
        self, models: Models, good: Floats, count: int, is_local: bool, rng: np.random.Generator
    ) -> Floats:
        """The best `count` candidates, after rounds of ever smaller steps from the best so far.

        The first round has uniform points, steps from the `good` ones, and blends of two of those.
        """
        # Beside inequalities the best designs lie on narrow ridges, which take more candidates.
        effort = 1 + any(limit.lower == -np.inf for limit in models.limits)
        inside = ((good >= self._lower) & (good <= self._upper)).all(axis=1)
        mix = (0.05, 0.5, 0.005, 0.3) if is_local else (0.2, 0.3, 0.01, 0.4)
        n_first = _N_FIRST * (1 if is_local else effort) + 4 * count
        first = self._drawn(good[inside] if inside.any() else good, n_first, mix)
        if is_large := len(self._lower) - len(self._cube.unordered) >= _LEAST_DOWNHILL:
            downhill = self._downhill(models, rng.permutation(good)[:6], 120, 0.3, rng)
            first = np.concatenate([downhill, first[: int(0.6 * n_first)]])
        equalities = Equalities(models.limits, first, self._cube.top)
        if not len(U := self._cube.admissible(equalities.projected(first, 3))):
            return first[:count]
        # The rough improvement trusts the models more than the exact one. A mixture beats both.
        is_set = count > 1
        acquisition = Acquisition(models, U, is_set or is_local or rng.random() < 0.6, rng)
        for scale, n_kept in _ROUNDS[min(count // 2, 2)]:
            for _ in range(effort):
                kept = acquisition.best(n_kept + count + count // 4, is_set)
                more = self._drawn(kept, _N_LATER + 5 * count, (0, 0.35, scale / 3, scale * 3))
                if is_large:
                    downhill = self._downhill(models, kept[: 4 + count], len(more), scale, rng)
                    more = np.concatenate([downhill, more[: int(0.6 * len(more))]])
                acquisition.add(self._cube.admissible(equalities.projected(more, 2)))
        return np.concatenate([acquisition.best(count, is_set), first])[:count]

    def _downhill(
        self, models: Models, parents: Floats, count: int, most: float, rng: np.random.Generator
    ) -> Floats:
        """Steps along the models' slopes, which move many variables together.

        Half of them follow the slopes' square roots, so that variables with gentle slopes move too.
        """
        slopes = models.descents(parents, -(-count // len(parents)), rng)
        starts, shape = parents[:, None], (*slopes.shape[:2], 1)
        slopes *= np.where(slopes > 0, starts < self._upper, starts > self._lower)
        sizes = np.abs(slopes)
        sizes = np.where(rng.random(shape) < 0.5, np.sqrt(sizes), sizes)
        sizes /= np.sqrt((sizes**2).mean(axis=2, keepdims=True)) + 1e-300
        directions = np.copysign(sizes, slopes) + 4.5 * (rng.random(sizes.shape) - 0.5)
        U = starts + directions * most * 30 ** -rng.random(shape) * (self._upper - self._lower)
        return np.asarray(U.reshape(-1, U.shape[2]).clip(self._lower, self._upper))

    def _drawn(self, parents: Floats, count: int, mix: tuple[float, ...]) -> Floats:
        """`mix` is a `CandidateMix` of cpp/include/manyfront/candidates.hpp."""
        box = self._lower, self._upper, self._cube.unordered
        return _core.draw_candidates(parents, count, *box, mix, self._random)
