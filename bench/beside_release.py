"""The time of whole runs with default settings, over that of another installed release.

python bench/beside_release.py OTHER_PYTHON [PATTERN]

Both releases run in processes of their own, in turns. Each figure is the least of seven times.
"""

import itertools
import subprocess
import sys
import time

import numpy as np

import manyfront as mf

PROBLEMS = {
    "DTLZ2, 3 objectives": mf.problems.DTLZ2(),
    "WFG4, 8 objectives": mf.problems.WFG4(n_obj=8),
    "ZDT1": mf.problems.ZDT1(),
    "function": mf.Problem(lambda x: (x[0], 1 - x[0] + x[1] * x[1], x[2]), [(0, 1)] * 10, 3),
    "named function": mf.Problem(
        lambda x: {"a": x["u"], "b": x["v"] + x["n"] / x["u"], "c": x["u"] * x["v"]},
        {"u": (1, 2), "v": (0, 1), "n": mf.Integer(1, 9)},
        objectives=["a", "b"],
        constraints={"c": (0.1, None)},
    ),
    "vectorized": mf.Problem(
        lambda X: np.c_[X[:, 0], 1 - X[:, 0] + X[:, 1]], [(0, 1)] * 10, 2, vectorized=True
    ),
}
ALGORITHMS = ("auto", "nsga2", "moead", "moeadd", "gde3")


def serve() -> None:
    for line in sys.stdin:
        title, algorithm, budget = line.strip().split(";")
        began = time.perf_counter()
        mf.minimize(PROBLEMS[title], algorithm, max_evals=int(budget), seed=1)
        print(time.perf_counter() - began, flush=True)


def main(other: str, pattern: str = "") -> None:
    servers = [
        subprocess.Popen([one, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        for one in (sys.executable, other)
    ]

    def seconds(server: subprocess.Popen[str], case: str) -> float:
        assert server.stdin
        assert server.stdout
        print(case, file=server.stdin, flush=True)
        return float(server.stdout.readline())

    for title, budget, algorithm in itertools.product(PROBLEMS, (25_000, 200_000), ALGORITHMS):
        if pattern in (case := f"{title};{algorithm};{budget}"):
            ours, theirs = np.min([[seconds(one, case) for one in servers] for _ in range(7)], 0)
            print(f"{case:40} {1e6 * ours / budget:6.2f} µs {ours / theirs:5.2f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else serve()
