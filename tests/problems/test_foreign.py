"""Problems of pymoo and pygmo mean what they mean there."""

import threading

import numpy as np
import pytest
from pymoo.constraints.as_obj import ConstraintsAsObjective
from pymoo.constraints.as_penalty import ConstraintsAsPenalty
from pymoo.core import variable
from pymoo.core.problem import Problem
from pymoo.problems import get_problem
from pymoo.problems.single.knapsack import create_random_knapsack_problem
from pymoo.problems.single.traveling_salesman import create_random_tsp_problem

import manyfront as mf
from budgets import EVOLVING


def logged(problem, **options):
    return mf.minimize(problem, EVOLVING, max_evals=300, seed=0, log=True, **options).log


@pytest.mark.parametrize(
    "problem",
    [
        ConstraintsAsObjective(get_problem("bnh")),
        ConstraintsAsPenalty(get_problem("g1"), penalty=10),
        create_random_tsp_problem(7),
        create_random_knapsack_problem(12),
    ],
    ids=lambda problem: type(problem).__name__,
)
def test_pymoos_wrappers_and_discrete_problems_give_its_own_values(problem):
    log = logged(problem)
    X = log.X.astype(problem.vtype or float)
    np.testing.assert_array_equal(X, log.X)
    out = problem.evaluate(X, return_values_of=["F", "G", "H"], return_as_dictionary=True)
    np.testing.assert_allclose(log.F, out["F"])


@pytest.mark.parametrize(
    "declared",
    [{"vtype": kind} for kind in (int, np.int32, np.uint8, np.integer, "int", variable.Integer)]
    + [{"type_var": int}],
)
def test_pymoos_ways_to_declare_integers(declared):
    class Whole(Problem):
        def _evaluate(self, X, out):
            assert X.dtype.kind == "i"
            out["F"] = X[:, :2] * [1, -1]

    X = logged(Whole(n_var=3, n_obj=2, xl=0, xu=9, **declared)).X
    assert set(X.flat) == set(range(10))


def test_pygmo_has_a_tolerance_for_each_constraint():
    pygmo = pytest.importorskip("pygmo")

    class Constrained:
        def fitness(self, x):
            return [x[0], 1 - x[0], x[1] / 200, x[2], x[3]]

        def get_bounds(self):
            return [0, -1, -1, -1], [1] * 4

        def get_nobj(self):
            return 2

        get_nec = get_nobj

        def get_nic(self):
            return 1

    problem = pygmo.problem(Constrained())
    problem.c_tol = [1e-3, 0.4, 0.1]
    log = logged(problem)
    assert log.feasible.tolist() == [problem.feasibility_x(x) for x in log.X]
    assert 0 < log.feasible.sum() < len(log)


@pytest.mark.processes
def test_a_problem_of_pygmo_goes_to_workers():
    pygmo = pytest.importorskip("pygmo")
    problem = pygmo.problem(pygmo.zdt(1))
    log = logged(problem, workers=2)
    assert log.F.tolist() == [problem.fitness(x).tolist() for x in log.X]


@pytest.mark.processes
@pytest.mark.parametrize("workers", [None, 1])
def test_pymoo_runs_with_any_names_and_its_own_runner(workers):
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.core.variable import Choice, Integer, Real

    class Filter(ElementwiseProblem):
        def _evaluate(self, x, out, *args, **kwargs):
            out["F"] = [x["f1"] + len(x[0]), x[1] - x["f1"]]

    def runner(func, X):
        with lock:
            sizes.append(len(X))
        return list(map(func, X))

    lock, sizes = threading.Lock(), []
    variables = {
        "f1": Real(bounds=(0, 1)),
        0: Choice(options=["a", "bc"]),
        1: Integer(bounds=(0.5, 3.5)),
    }
    problem = Filter(vars=variables, n_obj=2, elementwise_runner=runner)
    log = mf.minimize(problem, "nsga2", max_evals=20, seed=1, workers=workers).log
    assert max(sizes, default=0) == (0 if workers else 20)
    assert set(log.X[:, 2]) == {1, 2, 3}
    np.testing.assert_array_equal(log.F[:, 1], log.X[:, 2] - log.X[:, 0])


def test_a_fractional_integer_is_rounded_inside_its_bounds():
    problem = mf.Problem(lambda x: (x[0], 0), [mf.Integer(0.4, 3.6)], 2)
    assert problem.evaluate([[0.4], [3.6]]).F[:, 0].tolist() == [1, 3]
    assert mf.problems.DiscBrake().evaluate([60, 90, 2000, 4.6]).X[0, 3] == 5
