"""Kernels beside a part of their work that no method avoids, as NumPy does it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import manyfront as mf
from fronts import points
from timing import Case


def cases() -> Iterator[Case]:
    for m in 2, 5:
        F = points("uniform", 10**6, m)
        floor = {"one pass over the numbers": F.max}
        yield Case(f"filtering, 1,000,000 x {m}", "", partial(mf.is_nondominated, F), floor, _any)
    for title, kernel in (
        ("hypervolume", partial(mf.hypervolume, ref=1.1)),
        ("contributions", partial(mf.hv_contributions, ref=1.1)),
        ("ranks", mf.pareto_rank),
    ):
        for m in 2, 3:
            F = points("spherical", 10**6, m)
            floor = {"the order of one objective": F[:, 0].argsort}
            yield Case(f"{title}, 1,000,000 x {m}", "", partial(kernel, F), floor, _any)
    F, reference = points("spherical", 275, 10), points("spherical", 10_000, 10, seed=1)
    factors = F.astype(np.float32), reference.T.astype(np.float32)
    product = partial(np.matmul, *factors, out=np.empty((len(F), len(reference)), np.float32))
    floor = {"all dot products in single precision": product}
    yield Case("IGD, 275 x 10,000 x 10", "", partial(mf.igd, F, reference), floor, _any)


def _any(*_: object) -> None:
    """The answers differ, since the floor is only a part of the work."""
