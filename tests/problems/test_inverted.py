import numpy as np
import pytest

import manyfront as mf

NAMES = [name for name in mf.problems.names() if name.startswith(("dtlz", "wfg"))]
each_name = pytest.mark.parametrize("name", NAMES)


def smallest(name, n_obj):
    extra = {"k": n_obj - 1} if name.startswith("wfg") else {}
    return mf.problems.get(name, n_obj=n_obj, n_var=n_obj + 1, inverted=True, **extra)


def farthest_distances(problem):
    """Two distance variables, as shares of their ranges, at which the distance is greatest."""
    if problem.name in ("dtlz1", "dtlz3"):
        x = np.linspace(0.9, 1, 2_000_001)
        return [x[((x - 0.5) ** 2 - np.cos(20 * np.pi * (x - 0.5))).argmax()]] * 2
    if problem.name == "wfg9":
        return [0, 0.35]
    pairs = {
        "wfg2": [0, 0.35],
        "wfg3": [0, 0.35],
        "wfg5": [0.351] * 2,
        "wfg6": [0, 0.35],
        "wfg7": [0, 1],
    }
    return pairs.get(problem.name, [1, 1] if problem.name.startswith("dtlz") else [0, 0])


@each_name
def test_negate_the_objectives(simd, name):
    plain, inverted = (mf.problems.get(name, n_obj=4, inverted=flag) for flag in (False, True))
    X = np.random.default_rng(0).random((11, plain.n_var)) * plain.upper
    np.testing.assert_array_equal(inverted.evaluate(X).F, -plain.evaluate(X).F)
    assert repr(inverted) == repr(plain)[:-1] + ", inverted=True)"


@each_name
@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_fronts_are_optimal_attained_and_complete(name, n_obj):
    problem, rng = smallest(name, n_obj), np.random.default_rng(0)
    front = problem.pareto_front(300)
    assert len(np.unique(front, axis=0)) == 300
    assert mf.is_nondominated(front).all()

    steps = np.linspace(0, 1, {2: 60_001, 3: 301, 5: 7}[n_obj]) ** {"dtlz4": 0.01, "wfg1": 50}.get(
        name, 1
    )
    positions = np.stack(np.meshgrid(*[steps] * (n_obj - 1)), axis=-1).reshape(-1, n_obj - 1)
    X = np.hstack([positions, np.tile(farthest_distances(problem), (len(positions), 1))])
    X = np.vstack([X, rng.random((1000, n_obj + 1))])
    F = problem.evaluate(X * problem.upper).F
    size = np.ptp(front, axis=0).max()
    assert mf.is_nondominated(np.vstack([front - 1e-7 * size, F]))[:300].all()
    if n_obj <= 3:
        best = F[mf.is_nondominated(F)]
        assert mf.gd(front, best) < size * (5e-4 if n_obj == 2 else 1e-2)  # the gaps in the grid
        assert mf.igd(front, best) < size * (3e-3 if n_obj == 2 else 4e-2)


def test_bad_requests():
    with pytest.raises(ValueError, match="an inverted problem has no targets"):
        mf.problems.DTLZ2(inverted=True).targets(np.eye(3))
    with pytest.raises(TypeError, match="inverted must be True or False"):
        mf.problems.WFG4(inverted="yes")
