"""The kernels at the sizes of populations and of large samples, as points x objectives."""

from collections.abc import Iterator
from dataclasses import replace

import moocore
import numpy as np

import manyfront as mf
import rivals
from fronts import SHAPES, points, same_number
from timing import Case

VOLUMES = [(30, 4), (100, 4), (200, 4), (500, 4), (5000, 4), (30, 5), (100, 5), (210, 5), (1000, 5)]
VOLUMES += [(100, 6), (300, 6), (100, 8), (156, 8), (100, 9), (100, 10)]
CONTRIBUTIONS = [(100, 2), (10_000, 2), (100, 3), (10_000, 3), (210, 5), (132, 6), (100, 8)]


def without(case: Case, *far_behind: str) -> Case:
    return replace(case, peers={k: call for k, call in case.peers.items() if k not in far_behind})


def in_turn(shape: str, n: int, m: int) -> Case:
    """If one small set is measured again and again, the processor learns its branches by heart."""
    sets, ref = [points(shape, n, m, seed) for seed in range(30)], np.full(m, 1.1)
    return Case(
        f"hypervolume, {n:,} x {m}, 30 sets in turn",
        shape,
        lambda: sum(mf.hypervolume(F, ref) for F in sets),
        {"moocore": lambda: sum(moocore.hypervolume(F, ref=ref) for F in sets)},
        same_number,
        per=lambda _: len(sets),
    )


def cases() -> Iterator[Case]:
    for n, m in VOLUMES:
        behind = ["pygmo", "hvwfg"] if m < 6 and n > 200 else []
        behind += ["moocore"] * (m > 6) + ["pygmo"] * (m > 8)
        for shape in SHAPES:
            yield without(rivals.hypervolume(shape, n, m), "Optuna", "genoxide", *behind)
    for n in 60, 130, 3000:
        yield from (in_turn(shape, n, 4) for shape in SHAPES)
    for n, m in CONTRIBUTIONS:
        for shape in SHAPES:
            yield without(rivals.contributions(shape, n, m), *["moocore"] * (m > 5))
    for m in (8, 10):
        for shape in SHAPES:
            yield rivals.igd(shape, 275, m, n_reference=10_000)
