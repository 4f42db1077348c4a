from types import MappingProxyType

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import manyfront as mf
from reference import rays as reference
from reference.auto import removable
from samples import KINDS, make_points, seeds
from searches import start, tagged, tags


def auto(size=40):
    return mf.algorithms.RayEMOA(pop_size=size)


def median_of(measure, problem, algorithm, max_evals):
    runs = (mf.minimize(problem, algorithm, max_evals=max_evals, seed=seed) for seed in range(3))
    return np.median([measure(run) for run in runs])


@settings(max_examples=20)
@given(st.sampled_from(KINDS), st.integers(1, 7), st.integers(1, 12), st.integers(1, 50), seeds)
def test_ray_contributions_follow_their_definition(simd, kind, n, m, n_rays, seed):
    rng, rays = np.random.default_rng(seed), mf.selection.cube_rays(m, n_rays, seed)
    stock = iter(make_points(kind, n + 8, m, seed))
    boxes = np.array([next(stock) for _ in range(n)])
    volume = mf.selection.RayVolume(rays, n, min(m, 4))
    volume.assign(boxes)
    for slot in rng.integers(n, size=8).tolist():
        volume.remove(slot)
        boxes[slot] = 0
        if rng.random() < 0.7:
            boxes[slot] = next(stock)
            volume.insert(slot, boxes[slot])
        expected = reference.contributions(boxes.tolist(), rays.tolist(), min(m, 4))
        np.testing.assert_allclose(volume.contributions(), expected, atol=2e-6)


@pytest.mark.parametrize("m", [2, 3, 5])
def test_rays_measure_the_hypervolume(simd, m):
    F = make_points("sphere", 12, m)
    volume = mf.selection.RayVolume(mf.selection.cube_rays(m, 200_000, 0), len(F), m)
    volume.assign(1 - F / 1.2)
    exact = mf.hv_contributions(F / 1.2, 1)
    np.testing.assert_allclose(volume.contributions(), exact, atol=exact.max() / 50)


def test_it_counts_the_children_of_each_operator():
    result = mf.minimize(mf.problems.DTLZ2(), "ray-emoa", max_evals=1000, seed=0)
    assert sum(result.stats["children"].values()) == 1000 - 91


def test_who_leaves():
    line = [(0, 10), (2, 8), (4, 6), (6, 4), (8, 2), (10, 0)]
    search = start(auto(9), tagged([*line, (9, 9), (0, 0), (0, 0)], [0] * 7 + [1, 2]))
    removed = []
    for tag, point in enumerate([(5, 5), (1, 9), (9, 1), (3.9, 6.01), (7, 3), (20, 20)], start=9):
        before = {*tags(search), tag}
        search.accept(tagged([point], [0], first=tag, serials=[-1]))
        removed.append((before - set(tags(search))).pop())
    # By violation, then the dominated, then the near copy that adds less; last a dominated child.
    assert removed[:4] == [8, 7, 6, 2]
    assert removed[4] not in (0, 5)
    assert removed[5] == 14


def test_a_duplicate_replaces_its_like_and_not_a_dominated_member():
    search = start(auto(3), tagged([(0, 1), (1, 0), (2, 2)], [0, 0, 0]))
    search.accept(tagged([(0, 1)], [0], first=3, serials=[-1]))
    assert sorted(tags(search)) == [1, 2, 3]


def test_it_sees_nothing_but_evaluations():
    built_in = mf.problems.WFG2(n_obj=4)
    plain = mf.Problem(lambda x: built_in.evaluate(x).F[0], built_in.bounds, n_obj=4)
    first, second = (
        mf.minimize(one, auto(20), generations=15, seed=2) for one in (built_in, plain)
    )
    np.testing.assert_array_equal(first.population.X, second.population.X)


@pytest.mark.parametrize(
    "problem",
    [
        mf.problems.DTLZ2(inverted=True),
        mf.problems.DTLZ5(),
        mf.problems.DTLZ7(),
        mf.problems.WFG4(5),
    ],
    ids=["inverted", "degenerate", "disconnected", "five objectives"],
)
def test_no_shape_of_front_wastes_its_population(problem):
    front = problem.pareto_front(500)
    ref = front.max(axis=0) + np.ptp(front, axis=0) / 10
    ours, *others = (
        median_of(
            lambda run: mf.hypervolume(run.F, ref),
            problem,
            mf.algorithms.get(name, pop_size=45),
            6000,
        )
        for name in ("auto", "moeadd", "nsga2", "nsga3")
    )
    assert ours > max(others)


def test_every_objective_of_many_keeps_its_range():
    problem = mf.problems.DTLZ2(n_obj=10)
    assert median_of(lambda run: run.F.max(axis=0).min(), problem, auto(60), 6000) > 0.9


def test_the_shares_follow_the_problem():
    def sbx_share(run):
        return run.stats["children"]["sbx"] / sum(run.stats["children"].values())

    linked, separable = (
        median_of(sbx_share, one, auto(100), 6000)
        for one in (mf.problems.F1(), mf.problems.WFG1(2))
    )
    assert linked < 0.3 < 0.45 < separable


def test_far_out_solutions_do_not_set_the_scale():
    def with_a_trap(X):  # x = 0 wins a little in two objectives, and loses hugely in the third
        F = mf.problems.DTLZ2(n_var=5).evaluate(X[:, :5]).F
        trapped = X[:, 5] < 0.05
        F[trapped] = F[trapped] * [1, 1, 1e6] - [1e-4, 1e-4, -1e6]
        return F

    problem = mf.Problem(with_a_trap, [(0, 1)] * 6, n_obj=3, vectorized=True)
    volume = median_of(lambda run: mf.hypervolume(run.F, 1.1), problem, auto(), 4000)
    assert volume > 0.69  # of 0.81 for the whole front


@pytest.mark.parametrize("n_obj", [2, 3])
def test_a_huge_penalty_harms_it_no_more_than_nsga2(n_obj):
    base = mf.problems.DTLZ2(n_obj, n_var=6)

    def volume(algorithm):
        def model(X):
            F = base.evaluate(X).F
            F[X[:, 0] > 0.8, -1] = 1e9
            return F

        problem = mf.Problem(model, base.bounds, n_obj, vectorized=True)
        return median_of(lambda run: mf.hypervolume(run.F, 1.1), problem, algorithm, 3000)

    assert volume(auto()) > 0.95 * volume(mf.algorithms.NSGA2(pop_size=40))


def test_optima_on_the_bounds_are_met_exactly():
    result = mf.minimize(mf.problems.FourBarTruss(), auto(), max_evals=3000, seed=0)
    assert np.median(result.X[:, 2]) == 2**0.5


@settings(max_examples=25)
@given(
    st.sampled_from(["uniform", "sphere", "repeats"]),
    st.integers(2, 4),
    st.integers(2, 9),
    st.sampled_from([0, 0.3]),
    seeds,
)
def test_it_removes_whom_the_definition_removes(kind, m, size, infeasible_share, seed):
    rng, F = np.random.default_rng(seed), make_points(kind, size + 5, m, seed)
    cv = rng.integers(1, 4, len(F)) * (rng.random(len(F)) < infeasible_share)
    search = start(
        mf.algorithms.RayEMOA(pop_size=size, accelerate=False), tagged(F[:size], cv[:size])
    )
    rays = mf.selection.cube_rays(m, 1024, mf.sampling.RandomStream(np.random.default_rng(0)))
    for child in range(size, len(F)):
        rows = [*tags(search), child]
        Z = search.normalization(F[rows]).tolist()
        arguments = rays.tolist(), search.reference_point(), search.n_extremes()
        allowed = removable(F[rows].tolist(), cv[rows].tolist(), Z, *arguments)
        search.accept(tagged(F[[child]], cv[[child]], child, [-1]))
        assert (set(rows) - set(tags(search))).pop() in {rows[i] for i in allowed}


def test_an_operator_can_be_added_or_left_out():
    class Steps(mf.algorithms.RayEMOASearch):
        usual_shares = MappingProxyType({"sbx": 0, "mutation": 1, "centre": 1})

        def centre(self):
            parent = self.any_parent()
            X = self.members.solutions.X
            return parent, np.where(np.arange(X.shape[1]) < 2, X[parent], 0.5)

    class Mine(mf.algorithms.RayEMOA):
        search_type = Steps

    result = mf.minimize(mf.problems.DTLZ2(), Mine(pop_size=20), generations=10, seed=0)
    assert result.stats["children"]["sbx"] == 0 < result.stats["children"]["centre"]
    assert np.median(np.linalg.norm(result.F, axis=1)) == pytest.approx(1)


@pytest.mark.parametrize(("n_obj", "n_var"), [(1, 3), (40, 45), (3, 1)])
def test_unusual_sizes(n_obj, n_var):
    centres = np.random.default_rng(1).random((n_obj, n_var))
    problem = mf.Problem(
        lambda X: ((X[:, None] - centres) ** 2).sum(axis=2),
        [(0, 1)] * n_var,
        n_obj,
        vectorized=True,
    )
    result = mf.minimize(problem, auto(50), generations=40, seed=0)
    assert result.history.best[-1].sum() < 0.8 * result.history.best[0].sum()
