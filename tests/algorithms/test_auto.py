"""The default algorithm's evolution, on the kinds of problem for which it has a part of its own."""

import numpy as np
import pytest
from scipy.optimize import linprog

import manyfront as mf
from manyfront.algorithms import MOCMAES, Auto, MOCMAESSearch


def run(problem, evaluations=10_000, seed=1, **options):
    return mf.minimize(problem, Auto(budget=10**6), max_evals=evaluations, seed=seed, **options)


def vectorized(model, variables, *counts, **options):
    return mf.Problem(model, variables, *counts, vectorized=True, **options)


def shares(result):
    counts = result.stats["children"]
    return {name: count / sum(counts.values()) for name, count in counts.items()}


@pytest.mark.parametrize("seed", range(3))
def test_it_crosses_the_local_fronts_of_a_shifted_separable_problem(seed):
    shift = np.random.default_rng(seed).uniform(-3, 3, 14)

    def model(X):
        z = X[:, 1:] - shift
        g = (z * z + 10 - 10 * np.cos(2 * np.pi * z)).sum(axis=1)
        return np.column_stack([X[:, 0] + g, 1 - X[:, 0] + g])

    result = run(vectorized(model, [(0, 1)] + [(-5, 5)] * 14, 2), seed=seed)
    assert np.median(result.F.sum(axis=1)) < 1.02


def test_the_line_search_takes_little_from_a_smooth_problem_and_nothing_from_a_noisy_one():
    assert 0 < shares(run(mf.problems.DTLZ2()))["line_search"] < 0.08
    rng = np.random.default_rng(0)
    noisy = vectorized(lambda X: rng.normal(X[:, :2], 0.1), [(0, 1)] * 4, 2, noisy=True)
    assert shares(run(noisy, 1000))["line_search"] == 0


def test_it_follows_a_curved_pareto_set():
    problem = mf.problems.get("rmmeda-f5")
    assert mf.igd(run(problem).F, problem.pareto_front(500)) < 0.01


@pytest.mark.parametrize("n", [3, 10])
def test_it_moves_along_a_curved_equality(n):
    def model(X):
        return X[:, :2], X[:, :0], (X * X).sum(axis=1, keepdims=True) - 1

    result = run(vectorized(model, [(-2, 2)] * n, 2, 0, 1))
    assert result.feasible
    assert mf.hypervolume(result.F, 0) > 0.93 * np.pi / 4


def test_it_crosses_an_infeasible_band():
    def model(X):
        g = 10 * ((X[:, 1:] - 0.2) ** 2).mean(axis=1)
        return np.column_stack([X[:, 0] + g, 1 - X[:, 0] + g]), ((g - 0.02) * (1 - g))[:, None]

    result = run(vectorized(model, [(0, 1)] * 20, 2, 1), 6000)
    assert np.median(result.F.sum(axis=1)) < 1.02
    assert np.ptp(result.F[:, 0]) > 0.9


def test_the_units_of_constraints_do_not_matter():
    def results(unit):
        def model(X):
            return X[:, :2], np.column_stack([unit * (1.6 - X[:, :2].sum(axis=1)), X[:, 2] - 0.01])

        return mf.minimize(vectorized(model, [(0, 1)] * 4, 2, 2), generations=2, seed=1).population

    plain, scaled = results(1), results(2.0**30)
    assert (plain.X == scaled.X).all()
    assert scaled.cv == pytest.approx(scaled.G.clip(0).sum(axis=1))


def test_a_knapsack_comes_near_its_linear_relaxation():
    profits, weights = np.random.default_rng(7).integers(10, 100, (2, 150, 2)).astype(float)
    room = weights.sum(axis=0) / 3
    problem = vectorized(lambda X: (-X @ profits, X @ weights - room), [mf.Binary()] * 150, 2, 2)
    result = run(problem, 3000)
    for w in [1, 0], [0.5, 0.5], [0, 1]:
        bound = linprog(-profits @ w, weights.T, room, bounds=(0, 1)).fun
        assert (result.F @ w).min() / bound > 0.985


def test_it_finds_the_few_flags_that_matter():
    def model(X):
        return np.column_stack([X.sum(axis=1), 0.5 ** X[:, ::60].sum(axis=1)])

    result = run(vectorized(model, [mf.Binary()] * 300, 2), 4000)
    assert set(map(tuple, result.F)) == {(k, 0.5**k) for k in range(6)}


def test_it_starts_again_when_it_stagnates_and_loses_nothing():
    problem = vectorized(lambda X: X[:, :2] + X[:, 2:], [(0, 1)] * 3, 2)
    early, late = (mf.minimize(problem, generations=n, seed=0) for n in (89, 149))
    assert shares(early)["restart"] < 0.02  # the tests for ruggedness
    assert shares(late)["restart"] > 0.1
    assert mf.hypervolume(late.F, 3) >= mf.hypervolume(early.F, 3)


def mixed(X):
    F = np.column_stack(
        [X[:, :14].sum(axis=1), np.cos(9 * X[:, 12:]).sum(axis=1) - X[:, :6].sum(1)]
    )
    return np.where(X[:, 13:14] > 0.93, np.nan, F.round(1)), 1.2 - X[:, 12:].sum(axis=1)[:, None]


MIXED = [mf.Binary()] * 12 + [mf.Real(0, 1)] * 4


@pytest.mark.parametrize("stop", [140, 900, 2600])
def test_resuming_restores_the_whole_search(tmp_path, stop):
    problem, settings = vectorized(mixed, MIXED, 2, 1), Auto(pop_size=20, budget=10**6)
    whole = mf.minimize(problem, settings, max_evals=3600, seed=3)
    for budget in stop, 3600:
        parts = mf.minimize(problem, settings, max_evals=budget, seed=3, checkpoint=tmp_path / "c")
    assert parts.stats == whole.stats
    assert (parts.population.X == whole.population.X).all()
    unused = {name for name, count in whole.stats["children"].items() if not count}
    assert unused <= {"bayes", "effects", "common_step"}  # the last two need more variables


def test_results_may_come_late_and_in_any_order():
    problem, rng = mf.problems.get("dtlz1"), np.random.default_rng(0)
    optimizer, waiting = mf.Optimizer(problem, seed=1), []
    optimizer.step()
    for _ in range(500):
        waiting.append(optimizer.ask(10))
        if len(waiting) > 12:
            X = waiting.pop(rng.integers(3))
            optimizer.tell(X, problem.evaluate(X).F)
    assert np.median(optimizer.result().F.sum(axis=1)) < 0.6


def test_ask_gives_one_design_at_a_time_and_the_same_run():
    problem = mf.problems.ZDT1(n_var=5)
    optimizer, sizes = mf.Optimizer(problem, Auto(pop_size=10, budget=10**6), seed=1), []
    while optimizer.n_evals < 200:
        sizes.append(len(X := optimizer.ask()))
        optimizer.tell(X, problem.evaluate(X).F)
    assert sizes == [10] + [1] * 190
    whole = mf.minimize(problem, Auto(pop_size=10, budget=10**6), max_evals=200, seed=1)
    assert (optimizer.result().F == whole.F).all()


@pytest.mark.parametrize("name", ["auto", "ray-emoa", "nsga3", "moeadd", "sms-emoa", "spea2"])
def test_rounding_errors_of_a_constant_objective_change_nothing(name):
    def results(third):
        def model(x):
            g = 1 + 3 * x[1:].sum()
            return x[0], g - (x[0] * g) ** 0.5, third(x[0])

        problem = mf.Problem(model, [(0, 1)] * 4, 3)
        result = mf.minimize(problem, name, generations=20, seed=1)
        assert (problem.evaluate(result.population.X).F == result.population.F).all()
        return result.population

    rounded, exact = results(lambda x: (0.1 * x + 0.2) - 0.1 * x), results(lambda x: 0.2)
    assert np.ptp(rounded.F[:, 2]) > 0
    assert (rounded.X == exact.X).all()


def test_rounding_errors_give_no_range_to_normalisations_and_choices():
    t = np.linspace(0, 1, 41)
    F = np.column_stack([t, (1 - t) ** 2, (0.1 * t + 0.2) - 0.1 * t])
    robust, plane = (
        mf.normalization.RobustNormalization(3),
        mf.normalization.HyperplaneNormalization(3),
    )
    robust.fit(F, F)
    for Z in robust(F), plane.fit(F), mf.normalization.RunningNormalization(F)(F):
        assert np.ptp(Z[:, 2]) < 1e-15
    assert mf.pick.by_weights(F, [1, 1, 1]) == mf.pick.by_weights(F[:, :2], [1, 1])
    assert mf.pick.nearest(F, [0, 0, 0.2]) == mf.pick.nearest(F[:, :2], [0, 0])


def rotated_ellipsoids(n):
    scaled = np.linalg.qr(np.random.default_rng(0).normal(size=(n, n)))[0] * np.logspace(0, 2, n)
    ends = np.array([[0.01], [-0.01]]) * np.ones(n)

    def model(X):
        return np.linalg.norm((X[:, None] - ends) @ scaled, axis=2)

    return vectorized(model, [(-5, 5)] * n, 2)


def test_mo_cma_es_learns_a_rotated_valley():
    class Round(MOCMAESSearch):
        def covariance_update(self, members, steps):
            pass

    def excess(kind):
        search = kind.on(problem, MOCMAES(pop_size=10), seed=1)
        for generation in range(600):
            values = problem.evaluate(search.propose(10))
            search.accept(mf.Offspring(*values._arrays(), 10 * generation + np.arange(10)))
        assert abs(search.factors @ search._inverses - np.eye(5)).max() < 1e-8
        return np.median(search.population.X.std(axis=1))  # the Pareto set is on the diagonal

    problem = rotated_ellipsoids(5)
    assert 3 * excess(MOCMAESSearch) < excess(Round)
