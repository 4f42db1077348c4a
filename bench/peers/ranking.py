"""Non-dominated sorting."""

from collections.abc import Iterator
from functools import partial

import moocore
import numpy as np
import pygmo

import manyfront as mf
from fronts import SHAPES, points
from timing import Case

SIZES = [(n, m) for n in (500, 10_000, 100_000) for m in (3, 5, 10)]
UPDATES = 500


def same_ranks(ours: np.ndarray, theirs: np.ndarray) -> None:
    np.testing.assert_array_equal(ours, theirs - theirs.min())


def update(levels: mf.NonDominatedLevels, newcomers: list[np.ndarray]) -> mf.NonDominatedLevels:
    for point in newcomers:
        levels.remove(levels.insert(point))
    return levels


def sort_anew(F: np.ndarray, newcomers: list[np.ndarray]) -> np.ndarray:
    """The same work without the levels: one sort after each insertion and each removal."""
    grown = np.vstack([F, F[:1]])
    for point in newcomers:
        grown[-1] = point
        mf.pareto_rank(grown)
        ranks = mf.pareto_rank(F)
    return ranks


def cases() -> Iterator[Case]:
    for n, m in SIZES:
        for shape in (*SHAPES, "uniform"):
            F = points(shape, n, m)
            peers = {"moocore": partial(moocore.pareto_rank, F)}
            if n <= 500:
                peers["pygmo"] = lambda F=F: pygmo.fast_non_dominated_sorting(F)[3]
            yield Case(
                f"ranks, {n:,} x {m}", shape, partial(mf.pareto_rank, F), peers, 3, same_ranks
            )
    for m in (3, 5, 10):
        for shape in (*SHAPES, "uniform"):
            F, newcomers = points(shape, 1000, m), list(points(shape, UPDATES, m, seed=1))
            yield Case(
                f"insert or remove, 1,000 x {m}",
                shape,
                partial(update, mf.NonDominatedLevels(F), newcomers),
                {"`pareto_rank`": partial(sort_anew, F, newcomers)},
                target=20,
                check=lambda levels, ranks: same_ranks(levels.ranks, ranks),
                per=lambda answer: 2 * UPDATES,
            )
