"""Problems with 100 to 300 variables.

python bench/auto/many_variables.py auto tpe    # adds the runs that results/many.*.csv lack
OLD_PYTHON bench/auto/many_variables.py 0.2.0   # `bayes` of that release
python bench/auto/many_variables.py table

Each seed draws its own optima and flips half of the variables, so no start can meet an optimum.
The figure is IGD+ of all feasible evaluations, with objectives scaled to the true front.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu

import manyfront as mf
from stored_runs import StoredSeeds, print_table

Case = tuple[Callable[[np.ndarray], np.ndarray], np.ndarray]  # a function, and its true front
SHARES = np.linspace(0, 1, 200)[:, None]


def shifted(base: Callable[..., mf.Problem], n_obj: int) -> Callable[..., Case]:
    """The distance variables of ZDT or DTLZ, with weights that span two decades."""

    def make(n_var: int, rng: np.random.Generator) -> Case:
        source, k = base(n_obj=n_obj, n_var=n_obj), n_obj - 1
        optimum, weights = rng.uniform(0.1, 0.9, n_var - k), 10 ** rng.uniform(-2, 0, n_var - k)
        least = 0.5 * (n_obj > 2)

        def model(x: np.ndarray) -> np.ndarray:
            gap = np.sqrt(weights @ (x[k:] - optimum) ** 2 / weights.sum())
            if n_obj == 2:
                return source.evaluate([*x[:k], gap]).F[0]
            return source.evaluate([*x[:k], least]).F[0] * (1 + 20 * gap**2)

        return model, source.pareto_front(500)

    return make


def beam(n_var: int, rng: np.random.Generator) -> Case:
    """The volume and the tip deflection of a cantilever whose segments have depths from 1 to 5."""
    loads = np.diff(np.linspace(0, 1, n_var + 1) ** 3)

    def of_depths(depths: np.ndarray) -> np.ndarray:
        return np.stack([depths.mean(axis=-1), np.log(depths**-3 @ loads)], axis=-1)

    best = (np.geomspace(0.5, 80, 400)[:, None] * (n_var * loads) ** 0.25).clip(1, 5)
    return lambda x: of_depths(1 + 4 * x), of_depths(best)


def bowls(n_var: int, rng: np.random.Generator) -> Case:
    """Two rotated ellipsoids of the same shape, with a condition number of 100."""
    axes = np.linalg.qr(rng.normal(size=(n_var, n_var)))[0] * np.geomspace(0.1, 1, n_var)
    a = rng.uniform(0.15, 0.85, n_var)
    b = (a + rng.normal(0, 0.15, n_var)).clip(0, 1)

    def model(x: np.ndarray) -> np.ndarray:
        return np.stack([np.square((x - centre) @ axes).sum(axis=-1) for centre in (a, b)], axis=-1)

    return model, model(a + SHARES * (b - a))


def truss(n_var: int, rng: np.random.Generator) -> Case:
    """The mass of springs in series and in parallel, and their compliances under two loads."""
    forces = rng.lognormal(0, 1, (2, n_var)) ** 2

    def of_areas(areas: np.ndarray) -> np.ndarray:
        return np.concatenate(
            [areas.sum(axis=-1)[..., None], np.log(1 / areas @ forces.T)], axis=-1
        )

    prices = 10 ** rng.uniform(-3, 3, (1500, 2))
    return lambda x: of_areas(0.5 + 9.5 * x), of_areas(np.sqrt(prices @ forces).clip(0.5, 10))


def linked(n_var: int, rng: np.random.Generator) -> Case:
    """Each variable's best value follows the first one along a curve of its own."""
    phases = rng.uniform(0, 2 * np.pi, n_var - 1)

    def model(x: np.ndarray) -> np.ndarray:
        gap = 6 * np.square(x[1:] - 0.5 - 0.3 * np.sin(2 * x[0] + phases)).mean()
        return np.array([x[0] + gap, 1 - np.sqrt(x[0]) + gap])

    return model, np.hstack([SHARES, 1 - np.sqrt(SHARES)])


TUNING = {"zdt1": (shifted(mf.problems.ZDT1, 2), 200), "beam": (beam, 120), "bowls": (bowls, 100)}
HELD_OUT = {
    "dtlz2": (shifted(mf.problems.DTLZ2, 3), 150),
    "truss": (truss, 190),
    "linked": (linked, 109),
}


def case(name: str, seed: int) -> tuple[mf.Problem, Callable[[np.ndarray], float]]:
    (make, n_var), rng = (TUNING | HELD_OUT)[name], np.random.default_rng(seed)
    model, front = make(n_var, rng)
    flipped, least, extent = rng.random(n_var) < 0.5, front.min(axis=0), np.ptp(front, axis=0)
    problem = mf.Problem(lambda x: model(np.where(flipped, 1 - x, x)), [(0, 1)] * n_var, len(least))
    return problem, lambda F: mf.igd_plus((F - least) / extent, (front - least) / extent)


def distances(method: str, name: str) -> list[float]:
    def run(seed: int) -> float:
        problem, distance = case(name, seed)
        if method == "tpe":
            from expensive_rivals import with_optuna

            return distance(with_optuna("tpe", problem, 300, seed))
        algorithm = "auto" if method == "auto" else "bayes"
        return distance(mf.minimize(problem, algorithm, max_evals=300, seed=seed, progress=False).F)

    table = StoredSeeds(Path(__file__).with_name("results") / f"many.{method}.csv")
    return table.get((name, method, 300), 11, run)


def row(name: str) -> list[object]:
    ours, *others = (distances(method, name) for method in ("auto", "0.2.0", "tpe"))
    problem, began = case(name, 0)[0], time.process_time()
    mf.minimize(problem, max_evals=300, seed=0, progress=False)
    seconds, p = time.process_time() - began, max(mannwhitneyu(ours, one).pvalue for one in others)
    return [name, problem.n_var, *np.median([ours, *others], axis=1), f"{p:.1g}", f"{seconds:.1f}"]


if __name__ == "__main__":
    mf.set_threads(1)
    for part in sys.argv[1:]:
        if part == "table":
            head = ["problem", "variables", "auto", "bayes of 0.2.0", "TPE", "greater p", "seconds"]
            print_table("Median IGD+ after 300 evaluations", head, map(row, HELD_OUT))
        for name in HELD_OUT if part != "table" else ():
            distances(part, name)
