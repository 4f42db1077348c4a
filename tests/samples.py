"""Point sets for tests: Hypothesis picks the size and the kind, and a seed fills in the values."""

import numpy as np
from hypothesis import strategies as st

import manyfront as mf

BENCHMARKS = [
    name for name in mf.problems.names() if isinstance(mf.problems.get(name), mf.problems.Benchmark)
]
seeds = st.integers(0, 2**32)
FRONTS = ("sphere", "linear", "inverted")
KINDS = (*FRONTS, "uniform", "grid", "lattice", "repeats", "curve", "chain", "skewed")


def make_points(kind, n, m, seed=0):
    """Values in [0, 1]."""
    rng = np.random.default_rng(seed)
    if kind == "uniform":
        return rng.random((n, m))
    if kind == "grid":
        return rng.integers(0, 5, (n, m)) / 4
    if kind == "lattice":
        return rng.multinomial(6, np.full(m, 1 / m), n) / 6
    if kind == "repeats":
        return rng.random((n // 3 + 1, m))[rng.integers(0, n // 3 + 1, n)]
    if kind == "curve":
        return np.abs(rng.random((n, 1)) - np.arange(m) % 2)
    if kind == "chain":
        return np.clip(rng.random((n, 1)) + 0.01 * rng.random((n, m)), 0, 1)
    if kind == "skewed":
        return rng.random((n, m)) ** 40
    rays = np.abs(rng.normal(size=(n, m)))
    if kind == "sphere":
        return rays / np.linalg.norm(rays, axis=1, keepdims=True)
    linear = rays / rays.sum(axis=1, keepdims=True)
    return linear if kind == "linear" else 1 - linear


def point_sets(rows, columns):
    """`rows` and `columns` are (least, most)."""
    sizes = st.integers(*rows), st.integers(*columns)
    return st.builds(make_points, st.sampled_from(KINDS), *sizes, seeds)


@st.composite
def matrices(draw, values, rows, columns):
    """Every value is drawn by Hypothesis, which finds the awkward ones."""
    m = draw(st.integers(*columns))
    row = st.lists(values, min_size=m, max_size=m)
    return np.array(draw(st.lists(row, min_size=rows[0], max_size=rows[1]))).reshape(-1, m)
