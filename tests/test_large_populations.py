"""From some hundreds of members on, trees replace scans. The answers must stay the same."""

import numpy as np
import pytest

import manyfront as mf
from manyfront import _core


@pytest.mark.parametrize(("n_obj", "count"), [(2, 900), (3, 1275), (5, 3000), (8, 6000)])
def test_the_nearest_direction_is_that_of_a_scan(simd, n_obj, count):
    weights, rng = mf.weights.well_spread(n_obj, count), np.random.default_rng(0)
    weights = np.vstack([weights, weights[::7]])  # of equal ones, the first wins
    Z = np.vstack([rng.normal(1, 1, (300, n_obj)), weights[::50], np.zeros(n_obj)])
    dots = Z @ (weights / np.linalg.norm(weights, axis=1, keepdims=True)).T
    regions = mf.selection.Subregions(weights, 1)
    found = np.array([regions.nearest(z) for z in Z])
    assert dots[np.arange(len(Z)), found] == pytest.approx(dots.max(axis=1), abs=1e-14)
    assert found.max() < count
    assert found[-1] == 0


@pytest.mark.parametrize("n_obj", [2, 4, 12])
def test_neighbors_and_farthest_points_are_those_of_a_scan(simd, n_obj):
    points = np.random.default_rng(0).integers(9, size=(700, n_obj)).astype(float)
    squares = ((points[:, None] - points) ** 2).sum(axis=2)
    chosen = [0]
    while len(chosen) < 120:
        gaps = squares[chosen].min(axis=0)
        gaps[chosen] = -1
        chosen.append(gaps.argmax())
    assert _core.farthest_points(points, 120).tolist() == chosen
    np.fill_diagonal(squares, -1)
    assert (mf.weights.neighbors(points, 20) == squares.argsort(kind="stable")[:, :20]).all()


@pytest.mark.parametrize("n_obj", [2, 3, 5, 7])
def test_large_levels_follow_insertions_and_removals(simd, n_obj):
    rng = np.random.default_rng(0)

    def draw(count):
        F = rng.dirichlet(np.ones(n_obj), count) + 0.02 * rng.integers(2, size=(count, 1))
        return np.where(rng.random((count, 1)) < 0.02, np.inf, F.round(4))

    points = dict(enumerate(draw(2500)))
    levels = _core.NonDominatedLevels(np.array(list(points.values())))
    for growth in 0.7, 0.1, 0.8:
        for f in draw(3500):
            if rng.random() < growth:
                points[levels.insert(f)] = f
            else:
                levels.remove(slot := list(points)[rng.integers(len(points))])
                del points[slot]
        assert (levels.ranks()[list(points)] == mf.pareto_rank(list(points.values()))).all()


@pytest.mark.parametrize("n_obj", [2, 5])
def test_groups_of_rays_give_the_contributions_of_all_rays(simd, n_obj):
    rng = np.random.default_rng(0)
    rays, boxes = _core.cube_rays(n_obj, 8200, 0), rng.dirichlet(np.ones(n_obj), 150) ** 0.5
    volume = _core.RayVolume(rays, len(boxes), n_obj)
    volume.assign(boxes)
    for slot in rng.integers(len(boxes), size=400).tolist():
        volume.remove(slot)
        boxes[slot] = rng.dirichlet(np.ones(n_obj)) ** 0.5 * rng.uniform(0.9, 1.05)
        volume.insert(slot, boxes[slot])
    lengths = (boxes[:, None] / rays.clip(1e-9)).min(axis=2) ** n_obj
    second, first = np.sort(lengths, axis=0)[-2:]
    expected = np.bincount(lengths.argmax(axis=0), first - second, len(boxes)) / len(rays)
    assert volume.contributions() == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("name", ["moeadd", "moead", "nsga3", "ray-emoa"])
def test_a_large_run_has_the_bits_of_its_steps_on_any_threads(name, with_threads):
    def run(accelerate=True):
        algorithm = mf.algorithms.get(name, pop_size=1100, accelerate=accelerate)
        return mf.minimize(mf.problems.DTLZ2(4, n_var=300), algorithm, generations=2, seed=0).log.X

    expected = run(accelerate=False)
    for found in with_threads(run):
        np.testing.assert_array_equal(found, expected)


@pytest.mark.parametrize(("n", "n_obj"), [(3000, 4), (4095, 4), (4096, 4), (90, 6), (400, 6)])
def test_large_hypervolumes_match_the_other_method(simd, n, n_obj):
    F = np.random.default_rng(0).dirichlet(np.ones(n_obj), n).round(3)
    assert mf.hypervolume(F, 1.1) == pytest.approx(mf.hypervolume(F, 1.1, method="wfg"), rel=1e-12)


@pytest.mark.parametrize("n", [201, 700, 2500])
@pytest.mark.parametrize("n_worse", [0, 6, 60])
def test_a_front_in_three_objectives_loses_only_its_dominated_rows(simd, n, n_worse):
    rng = np.random.default_rng(n)
    F = rng.dirichlet(np.ones(3), n)
    F[:n_worse] = F[n - n_worse :] + 1e-12 * rng.integers(2, size=(n_worse, 3))
    assert (mf.is_nondominated(F) == (mf.pareto_rank(F) == 0)).all()
