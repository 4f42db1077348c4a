"""Finding the design that promises most."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._base.arrays import Floats
from ._base import CHOICE, Space

_N_FIRST, _N_LATER = 384, 72  # candidates in the first round, and in each later one
# For each later round: the size of a step, as a share of the region, and how many are kept.
_ROUNDS = (0.15, 12), (0.09, 8), (0.05, 5), (0.03, 4), (0.017, 2), (0.01, 2)


class Cube:
    """The variables that are not fixed, each from 0 to 1. A choice has a unit for each value."""

    def __init__(self, space: Space) -> None:
        self._space = space
        half = space.upper / 2 - space.lower / 2
        self._free = np.flatnonzero(half > 0) if half.any() else np.zeros(1, int)
        levels = np.ones(space.n_var)
        for kind, first, _, count in space.layout:
            levels[first] = count if kind == CHOICE else 1
        self.top = levels[self._free]
        self.unordered = np.flatnonzero(self.top > 1)
        self._lower, self._half = space.lower[self._free], np.maximum(half[self._free], 5e-324)

    def of(self, X: Floats) -> Floats:
        designs = self._space._designs
        return self._scaled(X if designs is None else designs.canonical(X))

    def in_space(self, U: Floats) -> Floats:
        X, offsets = np.tile(self._space.lower, (len(U), 1)), U / self.top * self._half
        X[:, self._free] = self._lower + offsets + offsets
        return np.clip(X, self._space.lower, self._space.upper)

    def admissible(self, U: Floats) -> Floats:
        """Near points that obey the rules and are new. There may be fewer."""
        if (designs := self._space._designs) is None:
            return U
        return self._scaled(designs.admissible(self.in_space(U)))

    def _scaled(self, X: Floats) -> Floats:
        return np.asarray((X[:, self._free] / 2 - self._lower / 2) / self._half * self.top)


class Region:
    """A box within the cube, in which candidates are drawn. It never limits a choice."""

    def __init__(self, cube: Cube, lower: Floats, upper: Floats, rng: np.random.Generator) -> None:
        self._cube, self._rng = cube, rng
        self._lower = np.where(cube.top > 1, 0, np.maximum(lower, 0))
        self._upper = np.where(cube.top > 1, cube.top, np.minimum(upper, 1))

    def near(self, centre: Floats, radius: Floats | float) -> Region:
        lower, upper = (
            np.maximum(self._lower, centre - radius),
            np.minimum(self._upper, centre + radius),
        )
        return Region(self._cube, lower, upper, self._rng)

    def uniform(self, count: int) -> Floats:
        shares = self._rng.random((count, len(self._lower)))
        return np.asarray(self._lower + (self._upper - self._lower) * shares)

    def around(self, good: Floats, count: int) -> Floats:
        """Uniform points, steps from the `good` ones at many scales, and blends of two of those."""
        rng, n_uniform, n_blends = self._rng, count // 5, count // 4
        inside = ((good >= self._lower) & (good <= self._upper)).all(axis=1)
        good = good[inside] if inside.any() else good
        starts = good[rng.integers(len(good), size=count - n_uniform)]
        others = good[rng.integers(len(good), size=n_blends)]
        shares = rng.uniform(-0.25, 1.25, (n_blends, 1)) * (self._cube.top == 1)
        starts[:n_blends] += shares * (others - starts[:n_blends])
        scales = 0.4 * 0.025 ** rng.random((len(starts), 1))
        scales[:n_blends] *= 0.1
        return np.vstack([self.uniform(n_uniform), self.stepped(starts, scales)])

    def stepped(self, starts: Floats, scales: Floats) -> Floats:
        """Each row changes a random share of its variables, and at least one."""
        rng, (count, d) = self._rng, starts.shape
        draws = rng.random((count, d))
        changes = draws <= np.maximum(d ** -rng.random(count) * 2, draws.min(axis=1))[:, None]
        moved = starts + changes * scales * (self._upper - self._lower) * rng.standard_normal(
            (count, d)
        )
        if len(choices := self._cube.unordered):
            redrawn = rng.random((count, len(choices))) < np.maximum(scales, 1 / d)
            values = rng.random(redrawn.shape) * self._upper[choices]
            moved[:, choices] = np.where(redrawn, values, starts[:, choices])
        return np.asarray(np.clip(moved, self._lower, self._upper))

    def best(
        self,
        score: Callable[[Floats], Floats],
        project: Callable[[Floats, Floats], Floats],
        good: Floats,
    ) -> Floats:
        """The best candidate after some rounds of ever smaller steps from the best so far."""

        def prepare(U: Floats) -> Floats:
            return self._cube.admissible(project(U, self._cube.top))

        rng, first = self._rng, self.around(good, _N_FIRST)
        if not len(U := prepare(first)):
            return np.asarray(first[-1])
        scores = score(U)
        for scale, n_kept in _ROUNDS:
            kept = np.argsort(-scores, kind="stable")[:n_kept]
            U, scores = U[kept], scores[kept]
            starts = U[rng.integers(len(U), size=_N_LATER)]
            half = len(starts) // 3
            towards = U[rng.integers(len(U), size=half)] - starts[:half]
            starts[:half] += rng.uniform(0, 1.5, (half, 1)) * towards * (self._cube.top == 1)
            scales = scale * np.exp(rng.standard_normal((len(starts), 1)))
            scales[:half] *= 0.2
            if len(more := prepare(self.stepped(starts, scales))):
                U, scores = np.vstack([U, more]), np.append(scores, score(more))
        return np.asarray(U[scores.argmax()])
