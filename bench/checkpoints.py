"""What a checkpoint costs with a cheap function of 10 variables and 3 objectives.

python bench/checkpoints.py
"""

import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import manyfront as mf

PROBLEM = mf.Problem(lambda x: (x[0], 1 - x[0] + x[1] * x[1], x[2]), [(0, 1)] * 10, 3)
N_EVALS = 50_000


def seconds(algorithm: str, **options: Any) -> float:
    began = time.perf_counter()
    mf.minimize(PROBLEM, algorithm, max_evals=N_EVALS, seed=1, **options)
    return time.perf_counter() - began


def figures(algorithm: str) -> tuple[float, ...]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run")
        plain = seconds(algorithm)
        kept, resumed = (seconds(algorithm, checkpoint=path) for _ in range(2))
        return path.stat().st_size / (N_EVALS * 13 * 8), kept / plain, resumed / kept


if __name__ == "__main__":
    print(
        "| algorithm | size over the numbers' | time over a plain run's | resuming over that time |"
    )
    print("|---|---|---|---|")
    for name in ("auto", "ray-emoa", "nsga2", "moead", "moeadd", "gde3"):
        medians = map(median, zip(*(figures(name) for _ in range(5)), strict=True))
        print(f"| `{name}` |", *(f"{value:.2f} |" for value in medians))
