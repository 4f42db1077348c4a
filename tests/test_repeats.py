"""No design is evaluated twice, and small or degenerate searches do not stick."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import manyfront as mf
from budgets import budget_for

every_algorithm = pytest.mark.parametrize("name", mf.algorithms.names())
GRID = [mf.Integer(0, 4)] * 2


def counted(bounds, **options):
    seen = []

    def goals(x):
        seen.append(tuple(x))
        return x @ x, (x - 3) @ (x - 3)

    return mf.Problem(goals, bounds, 2, **options), seen


@every_algorithm
def test_small_integers_are_never_repeated(name):
    problem, seen = counted([mf.Integer(0, 9)] * 4)
    budget = budget_for(name, 2000, 250)  # bayes turns to local models, and auto hands over
    mf.minimize(problem, mf.algorithms.get(name, pop_size=40), max_evals=budget, seed=0)
    assert len(set(seen)) == len(seen) == budget


@every_algorithm
@pytest.mark.parametrize("pop_size", [6, 100])
def test_a_search_that_has_used_up_its_space_ends(name, pop_size):
    problem, seen = counted(GRID)
    result = mf.minimize(problem, mf.algorithms.get(name, pop_size=pop_size), seed=0)
    assert (result.stopped_by, result.n_evals, len(set(seen))) == ("exhausted", 25, 25)
    assert pop_size < 25 or len(np.unique(result.F, axis=0)) == 7


@pytest.mark.parametrize("asynchronous", [False, True])
def test_running_designs_count(asynchronous):
    problem, seen = counted(GRID)
    with ThreadPoolExecutor(4) as pool:
        algorithm = mf.algorithms.Auto(pop_size=6)
        result = mf.minimize(problem, algorithm, executor=pool, asynchronous=asynchronous, seed=0)
    assert (result.stopped_by, len(seen), len(set(seen))) == ("exhausted", 25, 25)


def test_start_points_and_checkpoints_count(tmp_path):
    problem, seen = counted(GRID)
    first = mf.minimize(problem, max_evals=9, x0=[[1, 1], [1, 1]], seed=0, log=True)
    for budget in (5, 100, 100):
        last = mf.minimize(
            problem,
            max_evals=budget,
            x0=first.log,
            checkpoint=tmp_path / "run",
            seed=1,
            same_model=True,
        )
    assert (last.stopped_by, last.n_evals, len(seen), len(set(seen))) == ("exhausted", 16, 25, 25)


def test_ask_gives_each_design_once_and_then_none():
    optimizer = mf.Optimizer(mf.Problem(None, GRID, 2), seed=0)
    X = np.vstack([optimizer.ask(10) for _ in range(4)])
    assert len(X) == len(np.unique(X, axis=0)) == 25
    optimizer.tell(X, X * [1, -1])
    assert optimizer.exhausted
    assert optimizer.result().X.tolist() == [[0, 4]]


def test_a_noisy_model_is_evaluated_again():
    assert mf.minimize(counted(GRID, noisy=True)[0], max_evals=60, seed=0).n_evals == 60


def test_one_objective_works_with_the_default_algorithm():
    problem = mf.Problem(lambda x: (x - 0.3) @ (x - 0.3), [(-5, 5)] * 4, 1)
    result = mf.minimize(problem, max_evals=6000, seed=0)
    np.testing.assert_allclose(result.X, 0.3, atol=0.01)


@pytest.mark.parametrize("name", ["auto", "nsga2", "nsga3", "moead", "moeadd"])
def test_one_variable_in_wide_bounds_fills_the_front(name):
    problem = mf.Problem(lambda x: (x[0] ** 2, (x[0] - 2) ** 2), [(-1e5, 1e5)], 2)
    runs = [mf.minimize(problem, mf.algorithms.get(name, pop_size=100), seed=s) for s in range(7)]
    assert np.median([len(run) for run in runs]) >= 90
    assert np.median([mf.hypervolume(run.F, 4) for run in runs]) > 0.95 * 40 / 3


@every_algorithm
@pytest.mark.parametrize("spread", [0, 1], ids=["one point", "a line"])
def test_a_degenerate_start_is_left(name, spread):
    x0 = np.full((20, 3), 9.0)
    x0[:, 0] -= spread * np.linspace(0, 9, 20)
    problem, _ = counted([(-10, 10)] * 3, noisy=True)
    algorithm, length = mf.algorithms.get(name, pop_size=20), budget_for(name, 100, 3)
    result = mf.minimize(problem, algorithm, x0=x0, generations=length, seed=0)
    assert result.F.sum(axis=1).min() < 40  # the start has 238 at best, and the front 13.5
