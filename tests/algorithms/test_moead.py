import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf
from manyfront.algorithms import MOEAD
from reference import decomposition
from samples import make_points, seeds
from searches import start, tagged, tags


@given(
    st.sampled_from(["pbi", "chebyshev", "p_norm", "weighted_sum"]),
    st.integers(2, 7),
    st.integers(2, 25),
    st.sampled_from([1, 2, None]),
    st.sampled_from([0, 1]),
    st.sampled_from([0, 0.4]),
    seeds,
)
def test_replaces_whom_the_papers_replace(simd, name, m, size, limit, local, infeasible, seed):
    rng = np.random.default_rng(seed)
    weights, F = make_points("linear", size, m, seed), rng.random((size + 20, m))
    cv = rng.random(len(F)) * (rng.random(len(F)) < infeasible)
    options = {"max_replacements": limit, "neighbor_prob": local, "normalize": False}
    algorithm = MOEAD(weights=weights, scalarizing=name, neighbors=10, **options)
    search = start(algorithm, tagged(F[:size], cv[:size]))
    near = mf.weights.neighbors(weights, min(10, size) if local else size)
    theta = [5] if name == "pbi" else []
    for child in range(size, len(F)):
        before, serial, ideal = tags(search), rng.integers(1000), F[: child + 1].min(axis=0)
        search.accept(tagged(F[[child]], cv[[child]], child, [serial]))

        def standing(row, i, ideal=ideal):
            return cv[row], getattr(decomposition, name)(F[row], weights[i], ideal, *theta)

        beaten = {i for i in near[serial % size] if standing(child, i) <= standing(before[i], i)}
        replaced = {i for i, tag in enumerate(tags(search)) if tag != before[i]}
        assert replaced <= beaten
        assert len(replaced) == min(len(beaten), limit or size)


def test_neighbourhoods_too_large_to_keep_in_blocks():
    weights = mf.weights.das_dennis(2, 699)
    options = {"neighbors": 400, "neighbor_prob": 1, "max_replacements": None, "normalize": False}
    search = start(MOEAD(weights=weights, **options), tagged(weights, np.zeros(700)))
    search.accept(tagged([(0.4, 0.4)], [0], 1000, [500]))
    own = np.diag(mf.scalarize.pbi(weights, weights))
    beaten = np.flatnonzero(mf.scalarize.pbi((0.4, 0.4), weights) <= own)
    expected = np.intersect1d(beaten, mf.weights.neighbors(weights, 400)[500])
    assert len(expected) > 10
    assert np.flatnonzero(np.equal(tags(search), 1000)).tolist() == expected.tolist()


def test_differential_evolution_starts_from_the_subproblems_own_solution():
    weights = mf.weights.das_dennis(2, 29)
    crossover = mf.operators.DifferentialEvolution(scale=0, from_target=True)
    algorithm = MOEAD(weights=weights, neighbor_prob=0.5, crossover=crossover, mutation=None)
    children = start(algorithm, tagged(weights, np.zeros(30))).propose(300)
    assert children[:, 0].tolist() == list(range(30)) * 10


@pytest.mark.parametrize("scalarizing", ["pbi", "chebyshev", "weighted_sum"])
@pytest.mark.parametrize("with_de", [False, True])
def test_every_variant_solves_a_convex_problem(scalarizing, with_de):
    options = {"crossover": mf.operators.DifferentialEvolution(from_target=True)} if with_de else {}
    problem = mf.problems.ZDT1(n_var=8)
    result = mf.minimize(problem, MOEAD(scalarizing=scalarizing, **options), seed=0)
    assert mf.igd(result.F, problem.pareto_front()) < 0.015


def test_a_neighbourhood_of_one_runs():
    algorithm = MOEAD(pop_size=9, neighbors=1, neighbor_prob=1, scalarizing="chebyshev")
    result = mf.minimize(mf.problems.ZDT1(n_var=3), algorithm, seed=0)
    assert np.median(result.population.X[:, 1:]) < 0.01  # by mutation alone; the optimum is 0


@pytest.mark.parametrize("scalarizing", ["pbi", "chebyshev"])
@pytest.mark.parametrize(
    ("name", "n_obj"),
    [("dtlz1", 3), ("dtlz4", 3), ("dtlz4", 5), ("dtlz7", 3), ("dtlz7", 5), ("wfg4", 5)],
)
def test_normalisation_keeps_the_whole_front(name, n_obj, scalarizing):
    problem = mf.problems.get(name, n_obj=n_obj)
    front = problem.pareto_front(500)
    for seed in range(5):
        result = mf.minimize(problem, MOEAD(scalarizing=scalarizing), generations=200, seed=seed)
        assert (result.F.max(axis=0) > front.min(axis=0) + 0.8 * np.ptp(front, axis=0)).all()


@pytest.mark.parametrize("name", ["dtlz1", "dtlz2"])
def test_normalisation_keeps_the_front_of_eight_objectives(name):
    problem = mf.problems.get(name, n_obj=8)
    runs = [mf.minimize(problem, "moead", generations=500, seed=seed) for seed in range(5)]
    assert np.median([run.F.max(axis=0).min() for run in runs]) > 0.7 * problem.pareto_front().max()


@pytest.mark.parametrize("constant", [lambda x: 0 * x + 5, lambda x: (0.1 * x + 0.2) - 0.1 * x])
def test_a_constant_objective_costs_little(constant):
    base = mf.problems.ZDT1()
    problem = mf.Problem(
        lambda X: np.column_stack([base.evaluate(X).F, constant(X[:, 0])]),
        base.bounds,
        3,
        vectorized=True,
    )
    own, plain = (
        mf.minimize(one, MOEAD(pop_size=91), generations=250, seed=0).F[:, :2]
        for one in (problem, base)
    )
    assert mf.hypervolume(own, 1.1) > 0.97 * mf.hypervolume(plain, 1.1)


def test_bad_settings():
    with pytest.raises(ValueError, match="did you mean 'chebyshev'"):
        MOEAD(scalarizing="tchebycheff")
    with pytest.raises(ValueError, match="max_replacements must be at least 1"):
        MOEAD(max_replacements=0)


def test_differential_evolution_finds_its_target_in_any_mating_range():
    class Reversed(mf.algorithms.MOEADSearch):
        def mating_range(self, serial):
            return super().mating_range(serial)[::-1]

    class Mine(MOEAD):
        search_type = Reversed

    weights = mf.weights.das_dennis(2, 29)
    crossover = mf.operators.DifferentialEvolution(scale=0, from_target=True)
    search = start(
        Mine(weights=weights, crossover=crossover, mutation=None), tagged(weights, np.zeros(30))
    )
    assert search.propose(60)[:, 0].tolist() == list(range(30)) * 2
