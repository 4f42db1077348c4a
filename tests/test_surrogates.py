import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special

import manyfront as mf
from manyfront import _core
from manyfront.models import ExpectedImprovement, GaussianProcess
from reference import surrogates

seeds = st.integers(0, 2**32)


def wavy(X):
    return np.sin(5 * X[:, 0]) + X[:, 1] ** 2


@given(seeds, st.integers(2, 30), st.integers(0, 5), st.sampled_from([1.5, 2.5, math.inf]))
def test_a_process_and_its_update_match_the_reference(simd, seed, n, n_added, smoothness):
    rng = np.random.default_rng(seed)
    X, y = rng.random((n + n_added + 2, 3)), rng.normal(1e3, 50, n + n_added)
    X[:, 2] = rng.integers(4, size=len(X))
    scales, settings = rng.uniform(0.1, 2, 3), {"smoothness": smoothness, "unordered": [2]}
    model = GaussianProcess(
        X[:n], y[:n], length_scales=scales, noise=0.01, iterations=0, **settings
    )
    plain = surrogates.GaussianProcess(X[:n].tolist(), y[:n], scales, 0.01, **settings)
    assert model.log_likelihood == pytest.approx(plain.log_likelihood)
    moments = plain.mean, plain.variance
    plain = surrogates.GaussianProcess(
        X[:-2].tolist(), y, scales, 0.01, moments=moments, **settings
    )
    larger = model.with_points(X[n:-2], y[n:])
    assert (len(model), len(larger)) == (n, n + n_added)
    expected = [plain.predict(x) for x in X[-2:].tolist()]
    np.testing.assert_allclose(np.transpose(larger.predict(X[-2:])), expected, rtol=1e-6)


@pytest.mark.parametrize("smoothness", [1.5, 2.5, math.inf])
def test_the_fit_reaches_the_top_and_finds_noise_and_idle_variables(simd, smoothness):
    rng = np.random.default_rng(0)
    y = wavy(X := rng.random((61, 3))) + rng.normal(0, 0.1, 61)
    settings = {"smoothness": smoothness, "noisy": True}

    def loss(logs):
        given = {"length_scales": np.exp(logs[:3]), "noise": math.exp(logs[3]), "iterations": 0}
        return -GaussianProcess(X, y, **given, **settings).log_posterior

    model = GaussianProcess(X, y, **settings)
    assert model.log_posterior > -optimize.minimize(loss, [0, 0, 0, -4]).fun - 0.2
    assert model.length_scales.argsort().tolist() == [0, 1, 2]
    assert np.std(model.predict(X)[0] - wavy(X)) < 0.06


@pytest.mark.parametrize("scale", [0, 1e-300, 1, 1e300])
def test_repeated_points_and_any_unit_give_finite_predictions(scale):
    X = np.random.default_rng(0).random((20, 2)).repeat(15, axis=0)
    mean, std = GaussianProcess(X, scale * wavy(X)).predict(X)
    np.testing.assert_allclose(mean, scale * wavy(X), atol=1e-4 * scale)
    assert np.isfinite(std).all()


@given(seeds, st.integers(1, 5), st.integers(0, 5), st.booleans())
def test_the_improvement_matches_the_reference(simd, seed, n_obj, n, has_ties):
    rng = np.random.default_rng(seed)
    front = rng.integers(4, size=(n, n_obj)) / 2 if has_ties else 1.2 * rng.random((n, n_obj))
    ref, (lower, origins) = np.full(n_obj, 1.1), rng.choice([-np.inf, -0.5, 0.2], (2, n_obj))
    mean, std = rng.normal(0, 1, (3, n_obj)), rng.uniform(0.1, 1.5, (3, n_obj))
    found = ExpectedImprovement(front, ref, lower=lower).log(mean, std, origins=origins)
    expected = [
        surrogates.expected_improvement(front.tolist(), ref, lower, *one, origins)
        for one in zip(mean, std, strict=True)
    ]
    np.testing.assert_allclose(np.exp(found), expected, rtol=1e-6, atol=1e-10)


@pytest.mark.parametrize("n_obj", [2, 3, 6])
@pytest.mark.parametrize("unit", [1e-60, 1e60])
def test_without_doubt_the_improvement_is_the_gain_in_hypervolume(n_obj, unit):
    points = np.random.default_rng(0).dirichlet(np.ones(n_obj), 30)
    front, new = points[:20], points[20:]
    gains = [mf.hypervolume([*front, f], 1.1) - mf.hypervolume(front, 1.1) for f in new]
    found = ExpectedImprovement(front * unit, 1.1 * unit).log(new * unit, 0 * new)
    np.testing.assert_allclose(np.exp(found - n_obj * math.log(unit)), gains)


def test_the_logarithms_hold_far_in_the_tail(simd):
    z = -np.geomspace(30, 1e8, 37)
    np.testing.assert_allclose(_core.log_normal_cdf(np.r_[z, -3, 1]), special.log_ndtr([*z, -3, 1]))
    one = -z * z / 2 - np.log(z * z * math.sqrt(2 * math.pi)) + np.log1p(-3 / z**2 + 15 / z**4)
    gain, mean = ExpectedImprovement([[0, -1e9], [-1e9, 0]], 1), -np.column_stack([z, z])
    alone = ExpectedImprovement([], [0, 0])
    np.testing.assert_allclose(alone.log(mean, np.ones_like(mean)), 2 * one, rtol=1e-9)
    np.testing.assert_allclose(gain.log(mean, np.ones_like(mean)), 2 * one, rtol=1e-9)
    assert (gain.log(mean, np.ones_like(mean), tails=False) == -np.inf).all()


@pytest.mark.parametrize("n_obj", [3, 7])
def test_rays_estimate_what_boxes_give(simd, n_obj):
    rng = np.random.default_rng(0)
    front, mean = np.sqrt(rng.dirichlet(np.ones(n_obj), (2, 15)))
    exact = ExpectedImprovement(front, 1.1, most_boxes=10**6)
    rays = [ExpectedImprovement(front, 1.1, most_boxes=1, seed=seed) for seed in range(40)]
    assert exact.is_exact > rays[0].is_exact
    found = np.mean([np.exp(one.log(mean, 0 * mean + 0.15)) for one in rays], axis=0)
    np.testing.assert_allclose(found, np.exp(exact.log(mean, 0 * mean + 0.15)), rtol=0.25)


@given(seeds, st.integers(1, 4), st.integers(1, 8))
def test_the_rough_improvement_is_near_the_reference(simd, seed, n_obj, n):
    rng = np.random.default_rng(seed)
    front, ref, none = rng.random((n, n_obj)), np.full(n_obj, 1.1), np.full(n_obj, -np.inf)
    mean, std = rng.random((9, n_obj)), rng.uniform(0, 0.2, (9, n_obj))
    found = _core.OpenRegion(front, ref, none, 10**6, 0).rough_log_improvement(mean, std)
    expected = [
        surrogates.expected_improvement(front.tolist(), ref, none, *one, none)
        for one in zip(mean, std, strict=True)
    ]
    np.testing.assert_allclose(np.exp(found), expected, rtol=0.05, atol=4e-3)


@given(seeds, st.integers(2, 4))
def test_without_doubt_the_choice_is_greedy_in_hypervolume(simd, seed, n_obj):
    rng = np.random.default_rng(seed)
    points = rng.dirichlet(np.ones(n_obj), 40)
    kept, mean, ref = list(points[:5]), points[5:], np.full(n_obj, 1.1)
    region = _core.OpenRegion(points[:5], ref, -ref, 10**6, 0)
    scores = region.rough_log_improvement(mean, 0 * mean)
    for row in region.choose(mean, mean, 0 * mean, 0 * scores, scores, points[:5], 6):
        volumes = [mf.hypervolume([*kept, f], ref) for f in mean]
        assert volumes[row] == pytest.approx(max(volumes), abs=1e-5)
        kept.append(mean[row])


@given(seeds, st.integers(1, 40))
def test_candidates_stay_in_their_box_and_gaps_match_the_definition(seed, n_var):
    rng = np.random.default_rng(seed)
    lower, upper = np.sort(rng.uniform(0, 3, (2, n_var)), axis=0)
    parents, mix = rng.uniform(lower, upper, (4, n_var)), (0.2, 0.3, 0.01, 0.4)
    X = _core.draw_candidates(parents, 50, lower, upper, np.arange(1), mix, _core.Random(seed))
    assert ((lower <= X) & (upper >= X)).all()
    gaps = [min(sum(min(gap**2, 1) for gap in x - one) for one in parents) for x in X]
    np.testing.assert_allclose(_core.least_squared_gaps(X, parents), gaps)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GaussianProcess([[0], [1]], [0]), "y has 1 values, but X has 2 rows"),
        (lambda: GaussianProcess([[0], [1]], [0, math.nan]), "NaN"),
        (lambda: GaussianProcess([], []), "no rows"),
        (lambda: GaussianProcess([[0]], [0], length_scales=0), "above 0"),
        (lambda: GaussianProcess([[0]], [0], smoothness=2), "1.5, 2.5 or infinity"),
        (lambda: GaussianProcess([[0]], [0], unordered=[1]), "no column 1"),
        (lambda: GaussianProcess([[0]], [0]).predict([[0, 0]]), "must have 1 columns"),
        (lambda: ExpectedImprovement([[0, 0]], [1, 1, 1]), "ref"),
        (lambda: ExpectedImprovement([[0, 0]], 1, lower=1), "below ref"),
        (lambda: ExpectedImprovement([[0, 0]], 1).log([[0, 0]], [[1, -1]]), "std must be"),
        (lambda: ExpectedImprovement([[0, 0]], 1).log([[0, 0]] * 2, [[1, 1]]), "shape of mean"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
