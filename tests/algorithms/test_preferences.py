"""The algorithms that search near reference points."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf
from manyfront import _core
from reference import decomposition
from samples import make_points, point_sets, seeds

each_algorithm = pytest.mark.parametrize("name", ["rmead2", "rmead", "rnsga2"])


def run(problem, name, points, generations=100, **options):
    algorithm = mf.algorithms.get(name, pop_size=40, reference_points=points, **options)
    return mf.minimize(problem, algorithm, generations=generations, seed=0)


def median_gap(F, point):
    return np.median(np.linalg.norm(F - point, axis=1))


@each_algorithm
@pytest.mark.parametrize("length", [0.5, 1, 1.5], ids=["unreachable", "on the front", "beaten"])
def test_gathers_at_the_nearest_part_of_the_front(name, length):
    nearest = np.array([2, 3, 6]) / 7
    assert median_gap(run(mf.problems.DTLZ2(), name, nearest * length).F, nearest) < 0.15


@each_algorithm
def test_a_point_beyond_the_ideal_one_on_a_convex_front(name):
    problem, point = mf.problems.ZDT1(n_var=5), (-0.2, 0.1)
    front = problem.pareto_front()
    assert median_gap(run(problem, name, point).F, front[mf.pick.nearest(front, point)]) < 0.1


@each_algorithm
def test_several_points_share_the_population(name):
    points = np.array([(0.96, 0.28), (0.28, 0.96)])
    F = run(mf.problems.DTLZ2(2), name, points / 2).F
    assert all(np.mean(np.linalg.norm(F - point, axis=1) < 0.15) > 0.4 for point in points)


@each_algorithm
@pytest.mark.parametrize("known", [False, True])
def test_points_are_in_the_users_signs_and_units(name, known):
    base, units = mf.problems.DTLZ2(2, 6), np.array([1e-3, -1e5])
    problem = mf.Problem(
        lambda X: base.evaluate(X).F * units + 9,
        base.bounds,
        2,
        vectorized=True,
        maximize=units < 0,
    )
    options = {"ideal": 9, "nadir": units + 9} if known else {}
    result = run(problem, name, (0.54, 0.72) * units + 9, **options)
    assert median_gap((result.F - 9) / units, (0.6, 0.8)) < 0.1


@each_algorithm
@pytest.mark.parametrize("units", [(1, 8, 8), (1, 1, 10), (1, 300, 3000)])
def test_a_point_on_the_front_is_found_in_any_units(name, units):
    base, point = mf.problems.DTLZ2(3, 7), np.array([3, 5, 4]) / 50**0.5
    problem = mf.Problem(lambda X: base.evaluate(X).F * units, base.bounds, 3, vectorized=True)
    assert median_gap(run(problem, name, point * units).F / units, point) < 0.2


@each_algorithm
def test_a_loose_point_does_not_disturb_another(name):
    F = run(mf.problems.ZDT1(n_var=5), name, [(0.2, 0.5), (0.8, 100)]).F
    assert np.mean(np.linalg.norm(F - (0.23, 0.52), axis=1) < 0.15) > 0.3


@pytest.mark.parametrize("n_obj", [4, 10])
def test_rmead2_stays_focused_and_distinct_with_many_objectives(n_obj):
    algorithm = mf.algorithms.RMEAD2(pop_size=200, reference_points=[0.25] * n_obj)
    problem = mf.problems.DTLZ2(n_obj)
    fronts = [mf.minimize(problem, algorithm, generations=150, seed=seed).F for seed in range(9)]
    assert np.median([median_gap(F, n_obj**-0.5) for F in fronts]) < 0.15
    assert np.median([len(np.unique(F, axis=0)) for F in fronts]) >= 150


@pytest.mark.parametrize(
    ("name", "setting", "values"),
    [
        ("rmead2", "region_size", (0.02, 0.4)),
        ("rmead", "region_size", (0.02, 0.4)),
        ("rnsga2", "epsilon", (0.001, 0.03)),
    ],
)
def test_a_setting_widens_the_region(name, setting, values):
    narrow, wide = (run(mf.problems.DTLZ2(2, 4), name, (0.5, 0.5), **{setting: v}) for v in values)
    assert np.ptp(wide.F[:, 0]) > 5 * np.ptp(narrow.F[:, 0])


@each_algorithm
def test_points_can_change_between_steps(name):
    optimizer = mf.Optimizer(mf.problems.DTLZ2(2, 4), mf.algorithms.get(name, pop_size=30), seed=0)
    for points in [(0.96, 0.28)], [(0.28, 0.96), (0.6, 0.8)], [(0.8, 0.6)]:
        optimizer.reference_points = points
        for _ in range(60):
            optimizer.step()
        assert mf.gd(optimizer.result().F, points) < 0.1
        assert mf.igd(optimizer.result().F, points) < 0.03
    with pytest.raises(ValueError, match="have 3 values each, but there are 2 objectives"):
        optimizer.reference_points = (1, 1, 1)
    assert optimizer.reference_points.tolist() == [[0.8, 0.6]]


def test_other_algorithms_cannot_be_steered():
    with pytest.raises(TypeError, match="nsga2 takes no reference points"):
        mf.Optimizer(mf.problems.ZDT1(), "nsga2").reference_points = (0, 0)


@given(st.integers(1, 80), st.integers(0, 20), st.integers(2, 6), seeds)
def test_each_weight_vector_takes_the_best_that_is_left(simd, count, spare, m, seed):
    Z, weights = make_points("uniform", count + spare, m, seed), make_points("linear", count, m)
    left, expected = list(range(len(Z))), []
    for w in weights:
        expected.append(min(left, key=lambda i, w=w: decomposition.chebyshev(Z[i], w, [0] * m)))
        left.remove(expected[-1])
    scalarizer = _core.Scalarizer(_core.ScalarizerKind.chebyshev, 0)
    assert _core.match_to_weights(scalarizer, Z, weights).tolist() == expected


@given(point_sets((1, 40), (1, 4)), st.sampled_from([0, 0.31]), st.integers(1, 40))
def test_clearing(points, gap, most):
    kept = []
    for row, point in enumerate(points):
        if all(abs(point - points[other]).sum() > gap for other in kept):
            kept.append(row)
    assert _core.spaced_rows(points, gap, most).tolist() == kept[:most]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reference_points": [(0, np.nan, 0)]}, "row 0 of reference_points is not finite"),
        ({"reference_points": np.empty((0, 3))}, "has no rows"),
        ({"reference_points": np.eye(3), "pop_size": 2}, "3 reference_points, but pop_size is 2"),
        ({"scalarizing": "weighted_sum"}, "unknown scalarizing function"),
        ({"region_size": 0}, "region_size must be"),
    ],
)
def test_bad_settings(options, message):
    with pytest.raises(ValueError, match=message):
        mf.Optimizer(mf.problems.DTLZ2(), mf.algorithms.RMEAD2(**options))


@pytest.mark.parametrize("name", ["rmead", "rmead2"])
def test_chebyshev_subproblems_reach_the_preferred_point_in_many_objectives(name):
    point = np.linspace(0.4, 0.1, 9)

    def miss(**settings):
        settings |= {"pop_size": 80, "reference_points": point, "scalarizing": "chebyshev"}
        algorithm = mf.algorithms.get(name, **settings)
        F = mf.minimize(mf.problems.DTLZ2(9), algorithm, generations=250, seed=1).F
        assert len(np.unique(F, axis=0)) > 40
        return np.median(np.linalg.norm(F - point / np.linalg.norm(point), axis=1))

    assert miss() < 0.08 < miss(nearest_share=0)


@pytest.mark.parametrize("name", ["rmead", "rmead2"])
def test_a_modest_reference_point_does_not_hold_the_search_back(name):
    point = np.linspace(0.3, 1, 9)  # far behind the front
    algorithm = mf.algorithms.get(
        name, pop_size=80, reference_points=point, scalarizing="chebyshev"
    )
    F = mf.minimize(mf.problems.DTLZ2(9), algorithm, generations=250, seed=1).F
    assert np.median(np.linalg.norm(F, axis=1)) < 1.01
    assert np.median(np.linalg.norm(F - point / np.linalg.norm(point), axis=1)) < 0.08
