"""The time of a child against the size of the population.

python bench/scale.py [ALGORITHM ...]    # or `wide` for NSGA-III with 500 variables

A figure is the whole time of a run over its evaluations, and the least of three runs, or of nine
short ones.
"""

import sys
import time

import numpy as np

import manyfront as mf
from manyfront._base.markdown import markdown_lines

ALGORITHMS = "auto", "moeadd", "moead", "mace-gd", "nsga3"
SIZES, GENERATIONS = (100, 10_000), 100


def dtlz2(X: np.ndarray) -> np.ndarray:
    angles, ones = X[:, :4] * (np.pi / 2), np.ones((len(X), 1))
    shape = np.hstack([ones, np.cos(angles).cumprod(axis=1)]) * np.hstack([np.sin(angles), ones])
    return shape * (1 + np.square(X[:, 4:] - 0.5).sum(axis=1, keepdims=True))


def microseconds(problem: mf.Problem, name: str, size: int, generations: int) -> float:
    def once(seed: int) -> float:
        began, algorithm = time.perf_counter(), mf.algorithms.get(name, pop_size=size)
        result = mf.minimize(problem, algorithm, generations=generations, seed=seed, progress=False)
        return (time.perf_counter() - began) / result.n_evals * 1e6

    return min(map(once, range(3 if size > 100 else 9)))


def populations(names: list[str]) -> None:
    built_in = mf.problems.DTLZ2(5)
    problems = {
        "built-in": built_in,
        "NumPy": mf.Problem(dtlz2, built_in.bounds, 5, vectorized=True),
    }
    rows = []
    for name in names:
        for kind, problem in problems.items():
            small, large = (microseconds(problem, name, size, GENERATIONS) for size in SIZES)
            rows.append([name, kind, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}"])
    print(*markdown_lines(["algorithm", "DTLZ2", "100", "10,000", "ratio"], rows), sep="\n")


def wide() -> None:
    """Each run has about a million children, and is timed from its first population to its last."""

    def once(size: int, n_threads: int) -> float:
        mf.set_threads(n_threads)
        algorithm = mf.algorithms.NSGA3(pop_size=size)
        history = mf.minimize(problem, algorithm, generations=2**20 // size, progress=False).history
        return float(np.ptp(history.seconds) / np.ptp(history.n_evals) * 1e6)

    problem, rows = mf.problems.DTLZ1(3, n_var=500), []
    for size in 1024, 8192, 32_768:
        times = np.min([[once(size, count) for count in (1, 2)] for _ in range(2)], axis=0)
        figures = *times, times[0] / times[1], times[1] * size / 1000
        rows.append([f"{size:,}", *(f"{value:.2f}" for value in figures)])
    head = ["members", "one thread", "two", "ratio", "ms for a generation on two"]
    print(*markdown_lines(head, rows), sep="\n")


if __name__ == "__main__":
    mf.set_threads(1)
    chosen = sys.argv[1:] or [*ALGORITHMS, "wide"]
    if names := [name for name in chosen if name != "wide"]:
        populations(names)
    if "wide" in chosen:
        wide()
