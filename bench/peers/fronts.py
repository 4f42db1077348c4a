"""Inputs for the benchmarks."""

import math

import numpy as np

SHAPES = ("spherical", "linear", "inverted")


def points(shape: str, n: int, m: int, seed: int = 0) -> np.ndarray:
    """Uniform on the unit sphere, on the simplex, on 1 minus the simplex, or in the unit cube."""
    rng = np.random.default_rng(seed)
    if shape == "uniform":
        return rng.random((n, m))
    if shape == "spherical":
        rays = np.abs(rng.normal(size=(n, m)))
        return rays / np.linalg.norm(rays, axis=1, keepdims=True)
    linear = rng.dirichlet(np.ones(m), n)
    return linear if shape == "linear" else 1 - linear


def same_number(ours: float, theirs: float) -> None:
    if not math.isclose(ours, theirs, rel_tol=1e-10):
        raise AssertionError(f"the answers differ: {ours} and {theirs}")
