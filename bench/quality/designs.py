"""The default algorithm on portfolios, tours and flow shops, over 11 seeds.

python bench/quality/designs.py [portfolio] [orders]
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.problems.functional import FunctionalProblem
from scipy import optimize, stats

import manyfront as mf

SEEDS, N_EVALS, N_ASSETS = range(11), 25_000, 20
Model = Callable[[np.ndarray], Any]


def market(seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Mean returns and their covariance, from three common factors."""
    rng = np.random.default_rng(seed)
    loadings, own = rng.normal(0.05, 0.08, (N_ASSETS, 3)), rng.uniform(0.05, 0.3, N_ASSETS)
    return rng.uniform(0.02, 0.15, N_ASSETS), loadings @ loadings.T + np.diag(own**2)


def exact_front(mean: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    """The least variance for each of 500 returns, by quadratic programming."""
    front, x = [], np.full(N_ASSETS, 1 / N_ASSETS)
    for wanted in np.linspace(mean.min(), mean.max(), 500):
        x = optimize.minimize(
            lambda x: (x @ covariance @ x, 2 * covariance @ x),
            x,
            jac=True,
            bounds=[(0, 1)] * N_ASSETS,
            constraints=[
                optimize.LinearConstraint(np.ones(N_ASSETS), 1, 1),
                optimize.LinearConstraint(mean, wanted),
            ],
            method="SLSQP",
            tol=1e-13,
        ).x
        front.append((x @ covariance @ x, -mean @ x))
    return np.array(front)


def shares_of(fronts: list[np.ndarray], best: np.ndarray) -> np.ndarray:
    """Of the hypervolume of `best`, up to a tenth of its extent past its nadir."""
    best = best[mf.is_nondominated(best)]
    reference = best.max(axis=0) + 0.1 * np.ptp(best, axis=0)
    return np.array([mf.hypervolume(F, reference) for F in fronts]) / mf.hypervolume(
        best, reference
    )


def portfolio(seed: int) -> None:
    mean, covariance = market(seed)
    exact, box = exact_front(mean, covariance), [(0, 1)] * N_ASSETS
    forms: dict[str, dict[str, Any]] = {
        "Shares": {"bounds": mf.Shares(N_ASSETS)},
        "linear": {"bounds": box, "linear": optimize.LinearConstraint(np.ones(N_ASSETS), 1, 1)},
        "repair": {"bounds": box, "repair": lambda x: x / x.sum() if x.any() else x + 1 / N_ASSETS},
    }
    for title, form in forms.items():
        problem = mf.Problem(lambda x: (x @ covariance @ x, -mean @ x), n_obj=2, **form)
        runs = [mf.minimize(problem, max_evals=N_EVALS, seed=seed, log=True) for seed in SEEDS]
        shares = shares_of([run.F for run in runs], exact)
        error = max(abs(run.log.X.sum(axis=1) - 1).max() for run in runs)
        print(
            f"market {seed}, {title}: median {np.median(shares):.4f}, least {shares.min():.4f}, "
            f"largest error of a sum {error:.1g}"
        )


def tours(n: int) -> Model:
    """The lengths of one round trip on two maps."""
    places = np.random.default_rng(n).random((2, n, 2))
    distances = np.linalg.norm(places[:, :, None] - places[:, None], axis=-1)
    return lambda order: distances[:, order, np.roll(order, 1)].sum(axis=1)


def flow_shop(n: int, machines: int = 10) -> Model:
    """The makespan and the total flow time."""
    times = np.random.default_rng(n).integers(1, 100, (machines, n))

    def model(order: np.ndarray) -> tuple[float, float]:
        ends = np.zeros(n)
        for row in times[:, order]:
            busy = row.cumsum()
            ends = busy + np.maximum.accumulate(ends - busy + row)
        return ends[-1], ends.sum()

    return model


def by_pymoo(model: Model, n: int, seed: int) -> np.ndarray:
    problem = FunctionalProblem(n, [lambda x: model(x)[0], lambda x: model(x)[1]], xl=0, xu=n - 1)
    algorithm = NSGA2(
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
    )
    return minimize(problem, algorithm, ("n_eval", N_EVALS), seed=seed).F


def orders(make: Callable[[int], Model], n: int) -> None:
    problem = mf.Problem(model := make(n), mf.Permutation(n), 2)
    fronts = [mf.minimize(problem, max_evals=N_EVALS, seed=seed).F for seed in SEEDS]
    fronts += [by_pymoo(model, n, seed) for seed in SEEDS]
    ours, theirs = np.split(shares_of(fronts, np.vstack(fronts)), 2)
    print(
        f"{make.__name__}, {n}: median {np.median(ours):.3f}, pymoo {np.median(theirs):.3f}, "
        f"p = {stats.mannwhitneyu(ours, theirs).pvalue:.1g}"
    )


if __name__ == "__main__":
    parts = sys.argv[1:] or ["portfolio", "orders"]
    for number in range(3) if "portfolio" in parts else ():
        portfolio(number)
    for case in [(tours, 30), (tours, 100), (flow_shop, 30)] if "orders" in parts else ():
        orders(*case)
