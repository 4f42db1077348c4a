"""IGD, as points x reference points x objectives."""

from collections.abc import Iterator
from functools import partial

import genoxide
import moocore
import numpy as np
from scipy.spatial import KDTree

import manyfront as mf
from fronts import SHAPES, points, same_number
from timing import Case


def by_kd_tree(F: np.ndarray, reference: np.ndarray) -> float:
    return KDTree(F).query(reference)[0].mean()


def cases() -> Iterator[Case]:
    for n, r, m, target in [(275, 10_000, 10, 8), (5000, 100_000, 3, 2)]:
        for shape in SHAPES:
            F, reference = points(shape, n, m), points(shape, r, m, seed=1)
            peers = {
                "moocore": partial(moocore.igd, F, ref=reference),
                "SciPy's k-d tree": partial(by_kd_tree, F, reference),
            }
            if m <= 6:
                peers["genoxide"] = partial(genoxide.indicators.igd, F, reference)
            ours = partial(mf.igd, F, reference)
            yield Case(f"IGD, {n:,} x {r:,} x {m}", shape, ours, peers, target, same_number)
