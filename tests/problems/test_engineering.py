import pickle

import numpy as np
import pytest
from genoxide.problems import multi_engineering

import manyfront as mf

NAMES = [
    name
    for name in mf.problems.names()
    if isinstance(mf.problems.get(name), mf.problems.EngineeringProblem)
]


def designs(problem, count):
    X = np.random.default_rng(0).uniform(problem.lower, problem.upper, (count, problem.n_var))
    X[:, problem.integer] = X[:, problem.integer].round()
    return X


@pytest.mark.parametrize("name", NAMES)
def test_agree_with_genoxide(name):
    problem = mf.problems.get(name)
    peer = getattr(multi_engineering, type(problem).__name__)()
    np.testing.assert_allclose(
        problem.bounds, np.broadcast_to(peer.genome.bounds, (problem.n_var, 2))
    )
    X = designs(problem, 300)
    ours, theirs = problem.evaluate(X), peer.evaluate(X)
    np.testing.assert_allclose(ours.F, theirs[0] if problem.n_ieq else theirs, rtol=1e-10)
    np.testing.assert_allclose(ours.G, [peer.constraints(x) for x in X], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", NAMES)
def test_can_be_solved_and_pickled(name):
    problem = pickle.loads(pickle.dumps(mf.problems.get(name)))
    result = mf.minimize(problem, "nsga2", max_evals=1500, seed=0)
    assert result.feasible
    assert list(result.designs[0]) == list(problem.variables)
    np.testing.assert_allclose(problem.evaluate(result.X).F, result.F)


@pytest.mark.parametrize("name", ["four-bar-truss", "water-resource-planning"])
def test_known_fronts_are_optimal_and_complete(name):
    problem = mf.problems.get(name)
    front = problem.pareto_front(400)
    assert len(np.unique(front, axis=0)) == 400
    found = problem.evaluate(designs(problem, 5000))
    assert mf.is_nondominated(np.vstack([front, found.F[found.feasible]]))[:400].all()
    theirs = getattr(multi_engineering, type(problem).__name__)().optimal_front(400)
    scale = np.ptp(theirs, axis=0)
    assert mf.igd(front / scale, theirs / scale) < (0.003 if problem.n_obj == 2 else 0.04)


def test_equal_radii_are_infeasible_without_a_warning():
    assert not mf.problems.DiscBrake().evaluate([78, 78, 2000, 5]).feasible[0]


def test_the_number_of_objectives_is_fixed():
    with pytest.raises(ValueError, match="welded-beam has 2 objectives, got n_obj=3"):
        mf.problems.get("welded_beam", n_obj=3)
