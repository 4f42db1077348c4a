"""Uniform designs, and preferred regions of a front."""

import math

import numpy as np
import pytest
from hypothesis import given

import manyfront as mf
from manyfront.weights import centered_discrepancy, good_lattice, good_lattice_points
from reference import decomposition
from samples import point_sets


@given(point_sets((1, 12), (1, 5)))
def test_discrepancy_matches_its_definition(points):
    expected = decomposition.centered_discrepancy(points.tolist())
    assert centered_discrepancy(points) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("dimension", "count"), [(1, 1), (2, 2), (2, 89), (5, 100), (9, 240), (3, 1500)]
)
def test_good_lattice_points_fill_every_slice_once(dimension, count):
    points = good_lattice_points(dimension, count)
    assert (np.sort(points * count - 0.5, axis=0).round() == np.arange(count)[:, None]).all()
    chance = ((5 / 4) ** dimension - (13 / 12) ** dimension) / count  # the mean for random points
    assert centered_discrepancy(points) < 0.51 * chance


def test_lattice_weights_cover_the_simplex_better_than_random_ones():
    lattice, random = good_lattice(3, 200), mf.weights.random(3, 200, seed=0)
    for weights in lattice, random:
        np.testing.assert_allclose(weights.sum(axis=1), np.ones(200))
        assert weights.min() > 0
    dense = mf.weights.das_dennis(3, 100)
    assert mf.igd(lattice, dense) < 0.85 * mf.igd(random, dense)


@pytest.mark.parametrize("shape", ["affine", "concave", "convex"])
def test_preferred_points_lie_on_the_shape_and_in_the_region(shape):
    centre = mf.weights.uniform_front(10, 1, shape, seed=0)
    near = mf.weights.preferred_points(10, 50, shape, near=centre, radius=0.05, seed=0)
    boxed = mf.weights.preferred_points(2, 50, shape, region=[(0.2, 0.3), (0, 1)], seed=0)
    for points in near, boxed:
        terms = {"affine": points, "concave": points**2, "convex": (1 - points) ** 2}[shape]
        np.testing.assert_allclose(terms.sum(axis=1), np.ones(50))
    assert 0.04 < np.linalg.norm(near - centre, axis=1).max() <= 0.05
    gaps = np.diff(np.sort(boxed[:, 0]), prepend=0.2, append=0.3)
    assert 0 <= gaps.min() < gaps.max() < 2 * 0.1 / 49  # twice those of an even spread


@pytest.mark.parametrize("name", ["maea-gd", "moeadd", "nsga3"])
def test_a_search_keeps_to_a_preferred_region(name):
    targets = mf.weights.preferred_points(3, 60, region=lambda Z: Z[:, 0] > 0.8, seed=0)
    algorithm = mf.algorithms.get(name, targets=targets, ideal=0, nadir=1)
    F = mf.minimize(mf.problems.DTLZ2(), algorithm, seed=0).F
    assert np.mean(F[:, 0] > 0.78) >= 0.9
    assert mf.igd(F, targets) < 0.02


def test_a_part_of_the_front_without_its_extent_is_refused():
    targets = mf.weights.preferred_points(3, 9, near=(0.3, 0.5, 0.8), seed=0)
    with pytest.raises(ValueError, match="give ideal and nadir"):
        mf.Optimizer(mf.problems.DTLZ2(), mf.algorithms.NSGA3(targets=targets))


def test_igd_within_a_region():
    front = [(0, 4), (1, 3), (2, 2), (3, 1), (4, 0)]
    found = [(0, 4.5), (3.9, 0.1)]
    assert mf.igd_within(found, front, (-1, 3.5), 1.5) == pytest.approx((0.5 + 3.25**0.5) / 2)
    assert mf.igd_within(found, front, (1, 1), 1) == math.inf
    assert mf.igd_within([], front, (1, 1), 1) == math.inf
    assert mf.igd_within(found, front, (1, 1), 9) == mf.igd(found, front)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mf.weights.preferred_points(3, 5), "give a region, or points"),
        (
            lambda: mf.weights.preferred_points(2, 5, region=[(2, 3)] * 2),
            "too little of the concave",
        ),
        (lambda: mf.weights.preferred_points(3, 5, region=[(0, 1)]), "pair for each of 3"),
        (lambda: mf.weights.preferred_points(3, 5, near=(1, 1)), "points of 3 values"),
        (lambda: centered_discrepancy([(0, 0), (0, 2)]), "row 1 lies outside"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
