"""What a checkpoint costs with a cheap function of 10 variables and 3 objectives.

python bench/checkpoints.py
"""

import tempfile
import time
from pathlib import Path
from typing import Any

import manyfront as mf
from manyfront._base.markdown import markdown_lines

PROBLEM = mf.Problem(lambda x: (x[0], 1 - x[0] + x[1] * x[1], x[2]), [(0, 1)] * 10, 3)
N_EVALS = 1_000_000


def seconds(algorithm: str, **options: Any) -> float:
    began = time.perf_counter()
    mf.minimize(PROBLEM, algorithm, max_evals=N_EVALS, seed=1, **options)
    return time.perf_counter() - began


def figures(algorithm: str) -> tuple[float, ...]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run")
        plain = seconds(algorithm)
        kept, resumed = (seconds(algorithm, checkpoint=path) for _ in range(2))
        return path.stat().st_size / N_EVALS, 1e6 * (kept - plain) / N_EVALS, resumed / kept


def seconds_of_telling(count: int) -> float:
    optimizer = mf.Optimizer(PROBLEM, "nsga2", seed=1)
    optimizer.step()
    X, began = optimizer.ask(count), time.perf_counter()
    for x in X:
        optimizer.tell(x[None], x[None, :3])
    return time.perf_counter() - began


if __name__ == "__main__":
    head = "algorithm", "bytes for each", "µs added to each", "time to resume over the run's"
    names = "auto", "nsga2", "moeadd", "gde3"
    rows = ([f"`{name}`", *(f"{value:.3g}" for value in figures(name))] for name in names)
    print(*markdown_lines(head, rows), sep="\n")
    for count in (2500, 25_000):
        print(f"Telling {count:,} designs one by one takes {seconds_of_telling(count):.2f} s.")
