"""Exact hypervolume and contributions, with the reference point 1.1."""

from collections.abc import Iterator
from functools import partial

import genoxide
import hvwfg
import moocore
import numpy as np
import pygmo

import manyfront as mf
from fronts import SHAPES, points, same_number
from timing import Call, Case

# Points, objectives, target.
SIZES = [
    *((n, m, 1.5) for m in (2, 3) for n in (1000, 100_000)),
    *((n, 4, 1) for n in (200, 5000)),
    *((n, 5, 1.5) for n in (210, 1000)),
    (300, 6, 8),
    *((n, m, 20) for m, sizes in ((8, (100, 156, 275)), (10, (100, 275))) for n in sizes),
]
CONTRIBUTION_SIZES = [(1000, 3, None), (1000, 4, 5), (210, 5, 5), (132, 6, 5), (100, 8, 5)]


def volume_peers(F: np.ndarray, ref: np.ndarray) -> dict[str, Call]:
    """Leaves out the peers that are known to be far behind at this size."""
    n, m = F.shape
    peers: dict[str, Call] = {}
    if m <= 6:
        peers["moocore"] = partial(moocore.hypervolume, F, ref=ref)
    if m <= 3 or (m <= 8 and n <= 300):
        peers["pygmo"] = lambda: pygmo.hypervolume(F).compute(ref)
    if m > 3 or n <= 1000:
        peers["hvwfg"] = lambda: hvwfg.wfg(F.copy(), ref)
    if m <= 3 and n <= 1000:
        peers["genoxide"] = partial(genoxide.indicators.hypervolume, F, ref)
    return peers


def same_contributions(volume: float, ours: np.ndarray, theirs: np.ndarray) -> None:
    """The peers subtract volumes, so their error is relative to the whole."""
    np.testing.assert_allclose(ours, theirs, rtol=1e-10, atol=1e-12 * volume)


def cases() -> Iterator[Case]:
    for n, m, target in SIZES:
        for shape in SHAPES:
            F, ref = points(shape, n, m), np.full(m, 1.1)
            ours = partial(mf.hypervolume, F, ref)
            name = f"hypervolume, {n:,} x {m}"
            yield Case(name, shape, ours, volume_peers(F, ref), target, same_number)
    for shape in SHAPES:
        F, ref = points(shape, 156, 8), np.full(8, 1.1)
        ours = partial(mf.hypervolume, F, ref, method="wfg")
        peers = {"hvwfg": volume_peers(F, ref)["hvwfg"]}
        yield Case('`method="wfg"`, 156 x 8', shape, ours, peers, 2, same_number)
    for n, m, target in CONTRIBUTION_SIZES:
        for shape in SHAPES:
            F, ref = points(shape, n, m), np.full(m, 1.1)
            peers = {"pygmo": lambda F=F, ref=ref: pygmo.hypervolume(F).contributions(ref)}
            if m == 3 or (n, m) == (210, 5):
                peers["moocore"] = partial(moocore.hv_contributions, F, ref=ref)
            check = partial(same_contributions, mf.hypervolume(F, ref))
            ours = partial(mf.hv_contributions, F, ref)
            yield Case(f"contributions, {n:,} x {m}", shape, ours, peers, target, check)
