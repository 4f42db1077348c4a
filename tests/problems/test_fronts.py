import numpy as np
import pytest
from scipy.optimize import least_squares

import manyfront as mf
from samples import BENCHMARKS

CASES = [
    (name, n_obj)
    for name in BENCHMARKS
    for n_obj in (
        (mf.problems.get(name).n_obj,) if name.startswith(("zdt", "rmmeda")) else (2, 3, 6)
    )
]
each_case = pytest.mark.parametrize(("name", "n_obj"), CASES)


def smallest(name, n_obj):
    """With one position variable per dimension of the front."""
    if name.startswith("wfg"):
        return mf.problems.get(name, n_obj=n_obj, k=n_obj - 1, n_var=n_obj + 1)
    return mf.problems.get(name, n_obj=n_obj, n_var=n_obj + 1)


def optimal_decisions(problem, positions):
    """Sets the distance variables to the optimum that the defining paper gives."""
    name, count = problem.name, len(positions)
    if name.startswith("rmmeda"):
        linear = int(name.removeprefix("rmmeda-f")) <= 4
        head = np.round(np.sqrt(positions) * 2**26) / 2**26  # so that its square is exact
        return np.hstack([head**2, np.tile(head[:, :1] ** (2 if linear else 1), 2)])
    if not name.startswith("wfg"):
        best = 0.0 if name.startswith("zdt") or name in ("dtlz6", "dtlz7") else 0.5
        head = positions**0.01 if name.endswith("dtlz4") else positions
        return np.hstack([head, np.full((count, 2), best)])
    y = np.hstack([positions**50 if name == "wfg1" else positions, np.full((count, 2), 0.35)])
    if name == "wfg8":
        for i in (-2, -1):
            u, a = y[:, :i].mean(axis=1), 0.98 / 49.98
            y[:, i] = 0.35 ** (1 / (0.02 + 49.98 * (a - (1 - 2 * u) * abs(np.floor(0.5 - u) + a))))
    if name == "wfg9":
        y[:, -2] = 0.35 ** (1 / (0.02 + 1.96 * 0.35))
    return y * problem.upper


@each_case
@pytest.mark.parametrize("count", [1, 7, 150])
def test_fronts_have_distinct_nondominated_points(name, n_obj, count):
    front = mf.problems.get(name, n_obj=n_obj).pareto_front(count)
    assert front.shape == (count, n_obj)
    assert len(np.unique(front, axis=0)) == count
    assert mf.is_nondominated(front).all()


@each_case
def test_no_feasible_solution_beats_a_front(name, n_obj):
    problem = smallest(name, n_obj)
    rng = np.random.default_rng(0)
    X = optimal_decisions(problem, rng.random((6000, n_obj - 1)))
    X[3000:, -2:] = rng.uniform(problem.lower[-2:], problem.upper[-2:], (3000, 2))
    found = problem.evaluate(X)
    front = problem.pareto_front(100)
    assert mf.is_nondominated(np.vstack([front - 1e-7, found.F[found.feasible]]))[:100].all()


@pytest.mark.parametrize(("name", "n_obj"), [c for c in CASES if c[1] <= 3 and c[0][:2] != "c3"])
def test_fronts_are_attained_and_complete(name, n_obj):
    problem = smallest(name, n_obj)
    positions = np.random.default_rng(0).beta(0.7, 0.7, (200_000, n_obj - 1))
    found = problem.evaluate(optimal_decisions(problem, positions))
    F = found.F[found.feasible]
    if name == "wfg1":  # 0.35 * 6 / 6 is not 0.35, and its power 0.02 blows that error up
        distance = problem.evaluate(optimal_decisions(problem, np.ones((1, n_obj - 1)))).F.min()
        F = F - distance
    best = F[mf.is_nondominated(F)]
    front = problem.pareto_front(500)
    size = np.ptp(front, axis=0).max()
    assert mf.gd(front, best) < size * (1e-4 if n_obj == 2 else 3e-3)
    assert mf.igd(front, best) < size * (2e-3 if n_obj == 2 else 3e-2)


@pytest.mark.parametrize("name", ["c3dtlz1", "c3dtlz4"])
@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_c3_fronts_are_attained_on_the_constraints(name, n_obj):
    problem = mf.problems.get(name, n_obj=n_obj, n_var=n_obj + 9)

    def solution(v):
        head = v[:-1] ** 0.01 if name == "c3dtlz4" else v[:-1]
        reach = 0.01 if name == "c3dtlz1" else 0.5
        return problem.evaluate(np.r_[head, np.full(10, 0.5 + reach * v[-1])])

    for point in problem.targets(np.random.default_rng(0).random((5, n_obj))):
        fit = least_squares(
            lambda v, p=point: solution(v).F[0] - p, [0.3] * n_obj, bounds=(0, 1), gtol=1e-14
        )
        assert fit.cost < 1e-14
        assert solution(fit.x).G.max() == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("n_obj", [2, 8, 15])
def test_fronts_satisfy_their_equations(n_obj):
    scales = 2 * np.arange(1, n_obj + 1)
    front = {name: mf.problems.get(name, n_obj=n_obj).pareto_front(80) for name in
             ("dtlz1", "dtlz3", "dtlz5", "c2dtlz2", "wfg3", "wfg9")}  # fmt: skip
    np.testing.assert_allclose(front["dtlz1"].sum(axis=1), 0.5)
    np.testing.assert_allclose((front["wfg3"] / scales).sum(axis=1), 1)
    for points in (front["dtlz3"], front["dtlz5"], front["c2dtlz2"], front["wfg9"] / scales):
        np.testing.assert_allclose(np.linalg.norm(points, axis=1), 1)
        assert points.min() >= 0
    assert len(mf.problems.C2DTLZ2(n_obj).targets(front["c2dtlz2"])) == 80


def test_targets_follow_the_paper():
    def targets(name, weights):
        return mf.problems.get(name, n_obj=len(weights[0])).targets(weights)

    np.testing.assert_allclose(targets("dtlz1", [(1, 3)]), [(0.125, 0.375)])  # (14)
    np.testing.assert_allclose(targets("dtlz4", [(3, 4)]), [(0.6, 0.8)])  # (17)
    np.testing.assert_allclose(targets("c3dtlz1", [(1, 0), (1, 1)]), [(1, 0), (1 / 3, 1 / 3)])
    np.testing.assert_allclose(targets("c3dtlz4", [(1, 0), (1, 1)]), [(2, 0), [0.8**0.5] * 2])
    np.testing.assert_allclose(targets("wfg4", [(0, 1), (3, 8)]), [(0, 4), (1.2, 3.2)])
    np.testing.assert_allclose(targets("c2dtlz2", [(1, 1, 0), (0, 2, 0)]), [(0, 1, 0)])


def test_bad_requests():
    with pytest.raises(ValueError, match="dtlz7 has no targets"):
        mf.problems.DTLZ7().targets(np.eye(3))
    with pytest.raises(ValueError, match="weights have 2 values each, but there are 3"):
        mf.problems.DTLZ2().targets(np.eye(2))
    with pytest.raises(ValueError, match="n_points must be at least 1"):
        mf.problems.DTLZ2().pareto_front(0)
