"""How busy 16 workers are kept by an objective that sleeps 50 ms on average.

python bench/workers.py

Efficiency is the time slept over the workers' time, from the call of `minimize` to its return, so
it includes their start.
"""

import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

import manyfront as mf
from manyfront._base.markdown import markdown_lines, markdown_row

WORKERS, EVALUATIONS, MEAN = 16, 19_200, 0.05
ALGORITHM = mf.algorithms.MOEADD(pop_size=10 * WORKERS)


def efficiency(ratio: float, **options: Any) -> float:
    """The times are uniform, and the longest is `ratio` times the shortest."""

    def seconds(X: np.ndarray) -> np.ndarray:
        scattered = X.sum(axis=-1) * 1e6 % 1
        return MEAN * 2 * (1 + (ratio - 1) * scattered) / (1 + ratio)

    def sleeper(x: np.ndarray) -> tuple[float, float, float]:
        time.sleep(seconds(x))
        return x[0] + x[2], x[1] + x[3], 2 - x[0] - x[1]

    began = time.perf_counter()
    problem = mf.Problem(sleeper, [(0, 1)] * 4, 3)
    result = mf.minimize(
        problem, ALGORITHM, max_evals=EVALUATIONS, seed=0, workers=WORKERS, log=True, **options
    )
    return float(seconds(result.log.X).sum()) / WORKERS / (time.perf_counter() - began)


if __name__ == "__main__":
    print(*markdown_lines(["times", "mode", "efficiency"], []), sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        equal = efficiency(1, checkpoint=Path(folder, "run"))
    print(markdown_row(["equal", "in batches, with a checkpoint", f"{equal:.0%}"]), flush=True)
    print(markdown_row(["vary tenfold", "in batches", f"{efficiency(10):.0%}"]), flush=True)
    print(
        markdown_row(["vary tenfold", "asynchronous", f"{efficiency(10, asynchronous=True):.0%}"])
    )
