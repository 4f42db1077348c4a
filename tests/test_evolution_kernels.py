"""The kernels of the default algorithm's evolution."""

import numpy as np
import pytest

import manyfront as mf
from manyfront import _core
from manyfront.algorithms._auto.evolution import OPERATORS
from reference import evolution as reference

MOVES = OPERATORS[:8]
NO_ROWS = np.zeros(0, int)


def bred(move, X, Z, count=2000, layout=(), upper=1.0):
    box = _core.Bounds(np.zeros(X.shape[1]), np.full(X.shape[1], upper), layout)
    moves = np.full(count, MOVES.index(move))
    return _core.breed(X, Z, np.zeros(len(X)), NO_ROWS, moves, box, _core.Random(1))


@pytest.mark.parametrize("n_obj", [1, 2, 3, 7])
def test_sectors_and_the_front_agree_with_their_definitions(n_obj):
    rng = np.random.default_rng(n_obj)
    points, directions = rng.random((90, n_obj)), rng.random((13, n_obj))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    costs = np.where(rng.random(90) < 0.2, np.inf, rng.integers(1, 9, 90))
    rows, gains = _core.sector_winners(points, directions, costs, 20)
    wanted = reference.sector_winners(points.tolist(), directions.tolist(), costs.tolist(), 20)
    assert rows.tolist() == wanted[0]
    assert gains == pytest.approx(wanted[1])
    grid, front = rng.integers(4, size=(2, 40, n_obj)).astype(float)
    for some in front[:0], front[:3], front:
        assert _core.leads_over(grid, some).tolist() == [reference.lead_over(f, some) for f in grid]


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize(("size", "n_var"), [(1, 1), (2, 3), (3, 2), (40, 9)])
def test_children_are_new_and_within_the_bounds(move, size, n_var):
    rng = np.random.default_rng(0)
    X = rng.uniform(0.2, 0.8, (size, n_var))
    children = bred(move, X, rng.random((size, 4)), 300)
    assert ((children >= 0) & (children <= 1)).all()
    assert (children[:, None] == X).all(axis=2).any(axis=1).mean() < 0.35  # a mate's copy


def test_the_manifold_is_extended_past_its_ends():
    t = np.linspace(0.4, 0.6, 50)[:, None]
    direction = np.array([1, -1, 0.5, 0])
    children = bred("manifold", 0.5 + (t - 0.5) * direction, np.hstack([t, 1 - t]))
    along = children[:, :1] - 0.5
    assert children == pytest.approx(0.5 + along * direction, abs=1e-9)
    assert 0.15 < along.max() <= 0.18
    assert -0.18 <= along.min() < -0.15


def test_a_local_gaussian_follows_the_covariance_of_the_pool():
    rng = np.random.default_rng(0)
    axes = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    X = 0.5 + rng.normal(size=(200, 3)) * [0.05, 0.005, 0] @ axes
    spreads = ((bred("local_gaussian", X, np.zeros((200, 2))) - 0.5) @ axes.T).std(axis=0)
    assert spreads[0] / spreads[1] == pytest.approx(10, rel=0.25)
    assert spreads[2] < 1e-12


def test_a_flip_clears_a_rare_bit_as_often_as_it_sets_one():
    X = np.where(np.arange(100) < 2, 1.5, 0.5)[None]
    layout = tuple((2, j, 1, 2.0) for j in range(100))
    is_set = bred("flip", X, np.zeros((1, 2)), 3000, layout, 2.0) > 1
    assert (is_set[:, :2].sum(axis=1) == 1).mean() == pytest.approx(2 / 3, abs=0.04)
    assert (is_set[:, 2:].sum(axis=1) == 1).mean() == pytest.approx(2 / 3, abs=0.04)


def scanned(function, starts, most=50):
    scans, tried = _core.LineScans(starts), [[] for _ in starts]
    while len((probes := scans.propose(most))[0]):
        lines, places = probes
        assert len(lines) <= most
        scans.accept(lines, places, function(places, lines) - function(starts[lines], lines))
        for line, place in zip(lines, places, strict=True):
            tried[line].append(place)
    best = [min(some, key=lambda t, k=k: function(t, k)) for k, some in enumerate(tried)]
    return np.array(best), max(map(len, tried)), scans.typical_minima()


@pytest.mark.parametrize("ripples", [0, 4, 10, 17])
@pytest.mark.parametrize("most", [3, 70])
def test_line_scans_find_the_lowest_of_many_minima(ripples, most):
    optima, starts = np.random.default_rng(ripples).random((2, 20))

    def rastrigin(t, line):
        return (t - optima[line]) ** 2 - np.cos(2 * np.pi * ripples * (t - optima[line]))

    best, n_tried, minima = scanned(rastrigin, starts, most)
    assert (abs(best - optima) < 1e-3).mean() >= 0.9
    assert n_tried <= 10 + 11 * ripples
    assert abs(minima - ripples) <= 1


def test_line_scans_reach_a_bound_and_pass_over_failures():
    def slope(t, _):
        return np.where((t > 0.3) & (t < 0.5), np.nan, -t)

    scans = _core.LineScans(starts := np.array([0.1]))
    places = []
    while len((probes := scans.propose(10))[0]):
        scans.accept(*probes, slope(probes[1], 0) + starts[0])
        places += probes[1].tolist()
    assert max(places) == 1
    assert len(places) < 20


def test_a_newton_step_is_the_projection_onto_linear_constraints():
    rng = np.random.default_rng(0)
    X, A = rng.uniform(0.4, 0.6, (60, 8)), rng.normal(size=(2, 8))
    H = (X - 0.5) @ A.T
    moved = _core.newton_steps(X, H, 0, np.arange(10), A[:0])
    assert _core.fitted_slopes(X, H, 3) == pytest.approx(A)
    assert _core.newton_steps(X, H, 0, np.arange(10), A) == pytest.approx(moved)
    assert moved == pytest.approx(X[:10] - H[:10] @ np.linalg.pinv(A).T, abs=1e-8)
    after = (_core.newton_steps(X, H[:, :1], 1, np.arange(60), A[:0]) - 0.5) @ A[0]
    assert after == pytest.approx(np.where(H[:, 0] > 0, -0.1, 1) * H[:, 0], abs=1e-8)


def test_newton_steps_survive_hopeless_constraints():
    X = np.random.default_rng(0).random((30, 3))
    C = np.column_stack([X[:, 0] + 5, np.ones(30), np.where(X[:, 1] > 0.5, np.inf, -1)])
    moved = _core.newton_steps(X, C, 3, np.arange(30), X[:0])
    assert moved[:, 0].max() == 0
    assert ((moved >= 0) & (moved <= 1)).all()


def test_the_volume_population_keeps_the_best_and_reports_gains():
    def packed(F):
        F = np.array(F, float)
        return F, F, F[:, :0], np.zeros(len(F))

    members = _core.VolumePopulation(packed([[0, 1], [1, 0], [0.6, 0.6], [0.9, 0.9]]), 1)
    outcomes = members.offer(packed([[2, 2], [0.3, 0.3], [0.1, 0.6]]))
    assert (outcomes[:, 0] > 0).tolist() == [False, True, True]
    assert outcomes[:, 1].tolist() == [0, 1, 0]
    assert mf.is_nondominated(members.members()[1]).all()
