"""Checks that two builds give the same seeded runs, bit for bit, on one machine.

python bench/seeded_runs.py record FILE.json     with the older build
python bench/seeded_runs.py compare FILE.json    with the newer one
"""

import argparse
import hashlib
import itertools
import json
import sys
import tempfile
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import manyfront as mf

BUDGETS = {"bayes": 43, "auto": 1203}  # models are slow, and auto uses them up to 1,000
BOX = [(0, 1)] * 5
NAMED = {
    "a": (0, 1),
    "b": mf.Real(-1, 2),
    "count": mf.Integer(-2, 6),
    "coated": mf.Binary(),
    "size": mf.Categorical([4, 1, 2.5]),
}
OPTIONS: dict[str, dict[str, Any]] = {
    "alone": {},
    "log": {"log": True, "archive": True},
    "stagnation": {"stagnation": 3},
    "checkpoint": {"log": True},
}


def plain(x: Any) -> Any:
    return x[0], 1 - x[0] + x[1] * x[1], x[2] + x[3] * x[4]


def constrained(x: Any) -> Any:
    G = [x[j % 5] * (1 + j / 7) - x[(j + 1) % 5] - 0.4 for j in range(11)]
    return plain(x), G, x[3] - x[4]


def fragile(x: Any) -> Any:
    if x[1] > 0.8:
        raise mf.EvaluationFailed("no mesh")
    if x[2] < 0.05:
        raise ArithmeticError("no convergence")
    return np.nan if x[3] > 0.9 else (plain(x), np.inf if x[4] > 0.9 else 0.3 - x[0] - x[1])


def named(x: Any) -> Any:
    mass = x["a"] * x["size"] + 0.1 * x["count"] ** 2 + 0.2 * x["coated"]
    return {"mass": mass, "life": x["a"] + x["coated"] - x["b"] ** 2}, x["count"] - 4.5 * x["a"]


def in_columns(X: Any) -> Any:
    F, G, H = constrained(X.T)
    return np.where(X[:, 1:2] > 0.9, np.nan, np.column_stack(F)), np.column_stack(G), H


def problems() -> dict[str, mf.Problem]:
    goals = {"mass": "min", "life": "max"}
    return {
        "dtlz2": mf.problems.DTLZ2(),
        "wfg4": mf.problems.WFG4(5),
        "c3-dtlz4": mf.problems.C3DTLZ4(8),
        "welded-beam": mf.problems.WeldedBeam(),
        "plain": mf.Problem(plain, BOX, 3),
        "integer": mf.Problem(plain, [(-1.5, 3.2)] * 5, 3, integer=[1, 4], maximize=True),
        "constrained": mf.Problem(constrained, BOX, 3, 11, 1, tolerance=0.2),
        "fragile": mf.Problem(fragile, BOX, 3, 1),
        "named": mf.Problem(named, NAMED, n_ieq=1, objectives=goals),
        "named-columns": mf.Problem(named, NAMED, n_ieq=1, objectives=goals, vectorized=True),
        "vectorized": mf.Problem(in_columns, BOX, 3, 11, 1, tolerance=0.2, vectorized=True),
    }


def digest(result: mf.Result) -> str:
    kept = filter(None, (result.front, result.population, result.log, result.archive))
    history = result.history
    arrays = [history.generation, history.n_evals, history.cv, history.best]
    arrays += [array for solutions in kept for array in vars(solutions).values()]
    facts = result.n_evals, result.generations, result.stopped_by, result.failures, result.stats
    numbers = b"".join(np.where(np.isnan(array), np.nan, array).tobytes() for array in arrays)
    return hashlib.sha256(repr(facts).encode() + numbers).hexdigest()[:16]


def runs(folder: Path, shared: dict[str, Any]) -> Iterator[tuple[str, str]]:
    cases = itertools.product(problems().items(), mf.algorithms.names(), OPTIONS.items())
    for (title, problem), name, (manner, options) in cases:
        case = f"{name}, {title}, {manner}"
        seed, settings = zlib.crc32(case.encode()), {"pop_size": 23} | shared
        if seed % 3 == 0 and hasattr(mf.algorithms.get(name), "batch_size"):
            settings["batch_size"] = 5
        if manner == "checkpoint":
            options = options | {"checkpoint": folder / str(seed)}
        algorithm = mf.algorithms.get(name, **settings)
        budget = BUDGETS.get(name, 803)
        result = mf.minimize(
            problem, algorithm, max_evals=budget, seed=seed, on_error="skip", **options
        )
        yield case, digest(result)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["record", "compare"])
    parser.add_argument("file", type=Path)
    parser.add_argument("--steps", action="store_true", help="run without the compiled loops")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", mf.InfeasibleWarning)
    with tempfile.TemporaryDirectory() as folder:
        found = dict(runs(Path(folder), {"accelerate": False} if arguments.steps else {}))
    if arguments.action == "record":
        arguments.file.write_text(json.dumps(found, indent=0))
        return
    recorded = json.loads(arguments.file.read_text())
    changed = [case for case, value in recorded.items() if found.get(case) != value]
    print(*changed, f"{len(recorded) - len(changed)} of {len(recorded)} runs are equal", sep="\n")
    sys.exit(bool(changed))


main()
