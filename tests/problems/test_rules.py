"""`linear`, `repair` and `valid`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, nnls

import manyfront as mf
from budgets import EVOLVING, budget_for, distinct_algorithm
from manyfront import _core
from samples import seeds

BOX = [(0, 1)] * 5
RULES = {
    "linear": (
        [LinearConstraint(np.ones(5), 1, 1), LinearConstraint([1, -2, 0, 0, 0], ub=0)],
        lambda X: (abs(X.sum(axis=1) - 1) < 1e-9) & (X[:, 0] <= 2 * X[:, 1] + 1e-9),
    ),
    "repair": (np.sort, lambda X: (np.diff(X) >= 0).all(axis=1)),
    "valid": (lambda x: x @ x < 0.5, lambda X: (X**2).sum(axis=1) < 0.5),
}


def goals(x):
    return x[0] + x[2] ** 2, 1 - x[0] * x[1] + x[3]


def logged(algorithm=EVOLVING, bounds=BOX, max_evals=300, x0=None, **rules):
    problem = mf.Problem(goals, bounds, 2, **rules)
    return mf.minimize(problem, algorithm, max_evals=max_evals, seed=0, log=True, x0=x0)


both_methods = pytest.mark.parametrize(
    "method", [{}, {"algorithm": None, "max_evals": 40}], ids=["evolution", "bayes"]
)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name", mf.algorithms.names())
def test_every_evaluated_design_obeys_and_results_hold_those(name, rule):
    argument, holds = RULES[rule]
    budget = budget_for(name, 300)
    result = logged(distinct_algorithm(name, pop_size=12), max_evals=budget, **{rule: argument})
    assert holds(result.log.X).all()
    assert len(evaluated := set(map(tuple, result.log.X))) == budget
    assert set(map(tuple, result.population.X)) <= evaluated
    assert result.F.tolist() == [list(goals(x)) for x in result.X]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("name", "budget"), [("ray-emoa", 200), ("auto", 200), ("bayes", 44)])
def test_a_resumed_run_and_the_python_steps_give_the_same_bits(rule, name, budget, tmp_path):
    problem = mf.Problem(goals, [*BOX[:4], mf.Real(1e-3, 1, log=True)], 2, **{rule: RULES[rule][0]})
    options = {"seed": 2, "max_evals": budget}
    straight = mf.minimize(problem, distinct_algorithm(name, pop_size=20), **options)
    steps = distinct_algorithm(name, pop_size=20, accelerate=False)
    mf.minimize(problem, steps, seed=2, max_evals=budget // 2, checkpoint=tmp_path / "run")
    resumed = mf.minimize(problem, steps, checkpoint=tmp_path / "run", **options)
    np.testing.assert_equal(vars(resumed.population), vars(straight.population))


@given(st.integers(2, 12), st.integers(1, 6), seeds)
def test_the_projection_meets_the_conditions_of_optimality(n, count, seed):
    rng = np.random.default_rng(seed)
    A, inside, x = rng.normal(size=(count, n)), rng.random(n), rng.random(n)
    slack = rng.random(count) * rng.integers(0, 2, count) / 4
    lower, upper = A @ inside - slack, A @ inside + slack
    y = _core.Polytope(A, lower, upper).project(
        x, np.ones(n), _core.Bounds(np.zeros(n), np.ones(n), ())
    )
    normals, limits = (
        np.vstack([A, -A, np.eye(n), -np.eye(n)]),
        np.r_[upper, -lower, [1] * n, [0] * n],
    )
    assert (normals @ y <= limits + 1e-9).all()
    active = np.vstack([normals[normals @ y > limits - 1e-7], np.zeros(n)])
    assert nnls(active.T, x - y)[1] < 1e-6


@both_methods
def test_linear_rules_on_integers_are_exact_and_exhaust_their_space(method):
    rule = LinearConstraint([3, 5, 7, 0], 29, 29)
    result = logged(bounds=[mf.Integer(0, 9)] * 3 + [(0, 0)], linear=rule, **method)
    grid = np.indices((10, 10, 10)).reshape(3, -1).T
    assert sorted(result.log.X[:, :3].tolist()) == grid[grid @ [3, 5, 7] == 29].tolist()
    assert result.stopped_by == "exhausted"


@both_methods
def test_linear_rules_keep_the_sum_of_shares(method):
    rule = LinearConstraint([1, 1, 0, 0, 0], 0.6, 0.7)
    X = logged(bounds=mf.Shares(5), linear=rule, **method).log.X
    np.testing.assert_allclose(X.sum(axis=1), 1, atol=1e-12)
    assert (abs(X[:, :2].sum(axis=1) - 0.65) < 0.05 + 1e-9).all()


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"linear": LinearConstraint(np.ones(5), 6, 7)}, "no design within the bounds"),
        ({"linear": LinearConstraint(np.ones(4), 0, 1)}, "4 columns, but there are 5"),
        ({"linear": (np.ones(5), 1)}, "LinearConstraint"),
        ({"valid": lambda x: False}, "found no design that obeys valid"),
        ({"valid": lambda x: x[0] - 0.5}, "True or False"),
        ({"repair": lambda x: None}, "must return a design"),
        ({"repair": lambda x: x + 2}, "found no design that obeys repair"),
    ],
)
@both_methods
def test_rules_that_cannot_work_get_an_error(rules, message, method):
    with pytest.raises((ValueError, TypeError), match=message):
        logged(**rules, **method)


@both_methods
def test_one_start_point_is_enough_where_valid_designs_are_rare(method):
    X = logged(x0=[[0.5] * 5], valid=lambda x: abs(x - 0.5).max() < 0.01, **method).log.X
    assert len(np.unique(X, axis=0)) == method.get("max_evals", 300)
    assert abs(X - 0.5).max() < 0.01


@both_methods
def test_start_points_are_repaired_or_refused(method):
    x0 = [[0.9, 0.8, 0.7, 0.6, 0.5]]
    assert logged(x0=x0, repair=np.sort, **method).log.X[0].tolist() == x0[0][::-1]
    with pytest.raises(ValueError, match="row 0 of x0 breaks the rule valid"):
        logged(x0=x0, valid=RULES["valid"][0], **method)


def test_rules_get_what_the_model_gets():
    problem = mf.Problem(
        lambda x: (x["inner"], -x["outer"] + x["inner"] ** 2),
        {"inner": (0, 1), "outer": (0, 1), "metal": mf.Categorical(["tin", "zinc", "lead"])},
        2,
        repair=lambda x: x | {"outer": max(x["inner"], x["outer"])},
        valid=lambda x: x["metal"] != "lead",
    )
    designs = problem.decode(mf.Optimizer(problem, seed=0).ask())
    assert all(x["inner"] <= x["outer"] for x in designs)
    assert {x["metal"] for x in designs} == {"tin", "zinc"}
