"""Reruns Fig. 4 of Giagkiozis, Purshouse and Fleming (2012): where the Chebyshev subproblems of
three kinds of weights have their optima on the unit sphere, and how crowded those are.

python bench/quality/energy.py
"""

from statistics import median

import numpy as np

import manyfront as mf
from tables import print_head, print_row

SAMPLES = 50


def energy(weights: np.ndarray) -> float:
    on_plane = mf.weights.generalized_inverse(weights)
    return mf.riesz_energy(on_plane / np.linalg.norm(on_plane, axis=1, keepdims=True))


def distinct(weights: np.ndarray) -> np.ndarray:
    """Without those whose optimum repeats another's, which would make the energy near infinite."""
    optima = np.round(mf.weights.generalized_inverse(weights), 3)
    return weights[np.unique(optima, axis=0, return_index=True)[1]]


def main() -> None:
    """Medians, because the mean energy of a uniform sample is infinite up to 3 objectives."""
    print_head("objectives", "points", "generalized", "random", "lattice", "its distinct optima")
    for n_obj in range(2, 12):
        lattice = mf.weights.das_dennis(n_obj, 6)  # Table I
        count = len(lattice)

        def samples(shape: str, first: int, n_obj: int = n_obj, count: int = count) -> np.ndarray:
            seeds = range(first, first + SAMPLES)
            return np.array([mf.weights.uniform_front(n_obj, count, shape, seed=s) for s in seeds])

        uniform = median(map(mf.riesz_energy, samples("concave", 0)))
        energies = (
            median(energy(mf.weights.generalized(front)) for front in samples("concave", SAMPLES)),
            median(map(energy, samples("affine", 2 * SAMPLES))),
            energy(lattice),
        )
        logs = (f"{np.log10(value / uniform):.2f}" for value in energies)
        print_row(n_obj, f"{count:,}", *logs, f"{len(distinct(lattice)):,}")


if __name__ == "__main__":
    main()
