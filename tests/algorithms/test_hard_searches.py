"""The default on flat starts, wide ranges, many variables, thin shells and rugged functions."""

import numpy as np
import pytest

import manyfront as mf
from manyfront import _core
from manyfront.algorithms._auto.cma import WeightedCMA
from manyfront.algorithms._auto.restarts import Segment
from manyfront.algorithms._auto.variables import UnitBox


@pytest.mark.parametrize("as_constraint", [False, True])
def test_a_flat_start_fills_the_space(as_constraint):
    def reaction(x):
        worth = max(0.0, 1 - ((x - [0.3, 0.7, 0.7]) ** 2).sum() / 0.09)
        return ((x[0], x.sum()), 1e-9 - worth) if as_constraint else (-worth, x.sum())

    problem, n_found = mf.Problem(reaction, [(0, 1)] * 3, 2, int(as_constraint)), 0
    for seed in range(6):
        past = problem.evaluate(0.2 * np.random.default_rng(seed).random((8, 3)))
        optimizer = mf.Optimizer(problem, mf.algorithms.Auto(budget=40), seed=seed, x0=past)
        for _ in range(4):
            optimizer.step()
        n_found += (((optimizer.population.X - [0.3, 0.7, 0.7]) ** 2).sum(axis=1) < 0.09).any()
    assert n_found >= 5


def test_a_maximised_output_may_span_decades():
    problem = mf.Problem(
        lambda x: 10 ** (-12 * ((x - [0.2, 0.7, 0.8]) ** 2).sum()), [(0, 1)] * 3, 1, maximize=True
    )
    assert min(mf.minimize(problem, max_evals=35, seed=s).F.max() for s in range(4)) > 0.8


@pytest.mark.parametrize("n_var", [64, 65, 200])
def test_models_serve_many_variables(n_var):
    best = np.random.default_rng(n_var).uniform(0.2, 0.8, n_var)
    problem = mf.Problem(lambda x: ((x - best) ** 2).mean(), [(0, 1)] * n_var, 1)
    result = mf.minimize(problem, max_evals=200, seed=1)
    assert result.stats["children"]["bayes"] > 100
    assert result.F.min() < 0.8 * problem.evaluate(np.full(n_var, 0.5)).F.min()


def test_evolution_sizes_hundreds_of_parts():
    rng = np.random.default_rng(0)
    loads, is_flipped = rng.lognormal(0, 1, 200), rng.random(200) < 0.5

    def sizing(X):
        areas = 1 + np.where(is_flipped, 9 - X, X)
        return np.column_stack([areas.mean(axis=1), (loads / areas).mean(axis=1)])

    problem = mf.Problem(sizing, [mf.Integer(0, 9)] * 200, 2, vectorized=True)
    ours, plain = (mf.minimize(problem, one, generations=50, seed=1) for one in ("auto", "nsga2"))
    assert np.ptp(ours.F[:, 0]) > 2 * np.ptp(plain.F[:, 0])
    assert mf.hypervolume(ours.F, [10, 2]) > mf.hypervolume(plain.F, [10, 2])


def test_it_follows_a_thin_shell():
    def shell(X):
        depth = ((X[:, 1:] - X[:, :1]) ** 2).sum(axis=1)
        F = np.column_stack([X[:, 0] + depth, 1 - X[:, 0] ** 2 + depth])
        return F, (depth - 0.5) * (depth - 0.505)

    problem = mf.Problem(shell, [(0, 1)] * 20, 2, 1, vectorized=True)
    assert np.ptp(mf.minimize(problem, generations=150, seed=1).F[:, 0]) > 0.85


def test_cma_es_solves_a_rotated_ellipsoid():
    rng = np.random.default_rng(0)
    axes = np.linalg.qr(rng.normal(size=(6, 6)))[0] * np.geomspace(10, 1000, 6)
    problem = mf.Problem(lambda x: np.square((x - 0.3) @ axes).sum(), [(0, 1)] * 6, 1)
    box = UnitBox(mf.algorithms.Space(problem.bounds, np.ones(1)), np.arange(6))
    search = WeightedCMA(np.full(6, 0.7), box, np.ones(1), 20, rng)
    for _ in range(150):
        if not search.has_ended:
            search.learn(latest := problem.evaluate(search.propose(20)[0]), None)
    assert search.has_ended
    assert latest.F.min() < 0.05


@pytest.mark.parametrize("ripple", [0, 0.05])
def test_a_segment_tells_rugged_from_smooth(ripple):
    problem = mf.Problem(lambda x: (x @ x + ripple * np.sin(60 * x[0]), -x[1]), [(0, 1)] * 2, 2)
    segment = Segment(np.zeros(2), np.ones(2), np.arange(2))
    segment.learn(problem.evaluate(segment.propose(100)[0]), None)
    assert (segment.has_ended, segment.is_rugged) == (True, ripple > 0)


@pytest.mark.parametrize("smoothness", [1.5, 2.5, np.inf])
def test_a_models_slopes_are_its_differences(smoothness):
    X = np.random.default_rng(0).random((25, 3))
    settings = np.array([0.4, 1, 2]), 1e-4, smoothness, np.zeros(0, int), (1.0,) * 5, 0
    process, x = _core.GaussianProcess(X, np.sin(X @ [3, 2, 1]), *settings), np.full((1, 3), 0.4)
    above, below = (process.predict(x + step * np.eye(3))[0] for step in (1e-5, -1e-5))
    assert np.allclose(process.slopes(x)[0], (above - below) / 2e-5, atol=1e-5)
