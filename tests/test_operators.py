import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import manyfront as mf
from manyfront.operators import PCX, SBX, DifferentialEvolution, PolynomialMutation
from reference import variation
from samples import point_sets, seeds

SINGLE = 1e-5  # steps are drawn in single precision
etas = st.sampled_from([0, 2.5, 20, 30, 2000])
probabilities = st.sampled_from([0, 0.1, 0.5, 1])


def in_a_box(unit_rows):
    """Uneven bounds, with every fifth variable fixed, and the rows moved into them."""
    index = np.arange(unit_rows.shape[1])
    lower, width = index - 3.0, (index + 1) % 5
    return lower + unit_rows * width, np.column_stack([lower, lower + width])


def assert_matches(children, expected, bounds, atol=1e-11):
    np.testing.assert_allclose(children, expected, rtol=0, atol=atol)
    assert ((children >= bounds[:, 0]) & (children <= bounds[:, 1])).all()


@given(point_sets((2, 12), (1, 140)), etas, probabilities, probabilities, seeds)
def test_sbx_matches_the_textbook(simd, unit_rows, eta, prob, var_prob, seed):
    X, bounds = in_a_box(unit_rows)
    matings = np.stack([X[1:], X[:-1]], axis=1)
    expected = variation.sbx(matings.tolist(), bounds.tolist(), eta, prob, var_prob, seed)
    assert_matches(SBX(eta, prob, var_prob)(matings, bounds, seed), expected, bounds, SINGLE)


@given(point_sets((1, 12), (1, 140)), etas, st.none() | probabilities, seeds)
def test_mutation_matches_the_textbook(simd, unit_rows, eta, var_prob, seed):
    X, bounds = in_a_box(unit_rows)
    chance = 1 / X.shape[1] if var_prob is None else var_prob
    expected = variation.polynomial_mutation(X.tolist(), bounds.tolist(), eta, chance, seed)
    assert_matches(PolynomialMutation(eta, var_prob)(X, bounds, seed), expected, bounds, SINGLE)


def test_the_draws_of_different_variables_and_children_are_independent(simd):
    parents = np.full((20_000, 2, 300), [[0.4], [0.6]])
    children = SBX(eta=2)(parents, [(-100, 100)] * 300, seed=0)
    crosses, sides = children != 0.4, children > 0.5
    assert crosses.mean() == pytest.approx(0.5, abs=1e-3)
    assert sides[crosses].mean() == pytest.approx(0.5, abs=1e-3)
    for rows in children, children[:300].T:
        errors = np.corrcoef(stats.rankdata(rows, axis=0).T) - np.eye(300)
        assert np.abs(errors).max() < 5.5 / len(rows) ** 0.5
    mutated = PolynomialMutation()(parents[:, 0], [(0, 1)] * 300, seed=0) != 0.4
    assert stats.chisquare(mutated.sum(axis=0)).pvalue > 1e-3
    assert mutated.sum(axis=1).var() == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize(("a", "b"), [(0.4, 0.5), (0.02, 0.6), (1.0, 0.3)])
def test_the_distributions_are_those_of_the_bounded_operators(simd, a, b):
    quantiles = (np.arange(20_000) + 0.5) / 20_000
    bounds, parents = [(0, 1)] * 12, np.full((4000, 2, 12), [[a], [b]])
    children = SBX(eta=2, var_prob=1)(parents, bounds, seed=0)
    expected = [variation.sbx_value(a, b, 0, 1, 2, side, u) for side in (0, 1) for u in quantiles]
    assert stats.ks_2samp(children.ravel(), expected).pvalue > 1e-3
    assert np.abs(np.corrcoef(children.T) - np.eye(12)).max() < 0.07

    mutants = PolynomialMutation(eta=2, var_prob=1)(parents[:, 0], bounds, seed=0)
    expected = [variation.polynomial_value(a, 0, 1, 2, u) for u in quantiles]
    assert stats.ks_2samp(mutants.ravel(), expected).pvalue > 1e-3


@pytest.mark.parametrize("n", [3, 70])
def test_each_variable_mutates_at_the_stated_rate(n):
    X = np.full((40_000, n), 0.5)
    changed = PolynomialMutation()(X, [(0, 1)] * n, seed=np.random.default_rng(0)) != X
    assert stats.chisquare(changed.sum(axis=0)).pvalue > 1e-3
    assert changed.sum(axis=1).mean() == pytest.approx(1, abs=0.02)


def test_bad_arguments():
    with pytest.raises(ValueError, match="eta must be finite and at least 0"):
        SBX(eta=-1)
    with pytest.raises(ValueError, match="var_prob must be between 0 and 1"):
        PolynomialMutation(var_prob=2)
    with pytest.raises(ValueError, match=r"shape \(count, 2, n_var\), got \(4, 2\)"):
        SBX()(np.zeros((4, 2)), [(0, 1)] * 2)
    with pytest.raises(ValueError, match="variable 1 in row 0 of X is 3, outside"):
        PolynomialMutation()([(0, 3)], [(0, 1)] * 2)


@pytest.mark.parametrize("from_target", [False, True])
@given(point_sets((4, 4), (1, 30)), st.sampled_from([0, 0.4, 1]), seeds)
def test_differential_evolution_matches_the_definition(from_target, unit_rows, rate, seed):
    X, bounds = in_a_box(unit_rows)
    parents = X[1:] if from_target else X
    (child,) = DifferentialEvolution(0.8, rate, from_target)(parents[None], bounds, seed)
    expected = variation.differential(parents.tolist(), bounds.tolist(), 0.8, rate, seed)
    assert_matches(child, expected, bounds)


def test_pcx_spreads_along_and_across_the_line_from_the_centre():
    parents = np.zeros((40_000, 3, 5))
    parents[:, 1:, :2] = [(-3, 1), (-3, -1)]  # 2 from the centre, and the others 1 from the line
    children = PCX(sigma=0.5)(parents, [(-100, 100)] * 5, seed=0)
    assert stats.kstest(children[:, 0] / (0.5 * 2), "norm").pvalue > 1e-3
    np.testing.assert_allclose(children[:, 1:].var(axis=0), 2 * 0.5**2 / 4, rtol=0.05)
    units = np.geomspace(1e-3, 1e3, 5)
    scaled = PCX(sigma=0.5)(parents * units, np.outer(units, (-100, 100)), seed=0)
    np.testing.assert_allclose(scaled / units, children, atol=1e-9)


@given(point_sets((3, 3), (1, 12)), seeds)
def test_pcx_stays_within_the_bounds(unit_rows, seed):
    X, bounds = in_a_box(unit_rows)
    children = PCX(sigma=3)(np.broadcast_to(X, (20, *X.shape)), bounds, seed)
    assert ((children >= bounds[:, 0]) & (children <= bounds[:, 1])).all()


@given(st.integers(3, 9), st.sampled_from([0.1, 3]), seeds)
def test_pcx_matches_the_reference(n, sigma, seed):
    bounds = np.column_stack([np.arange(n), 2 * np.arange(n) + 1.0])
    parents = np.random.default_rng(seed).uniform(*bounds.T, (3, n))
    expected = variation.pcx(parents.tolist(), bounds.tolist(), sigma, seed)
    np.testing.assert_allclose(PCX(sigma)([parents], bounds, seed)[0], expected, atol=1e-9)


@given(point_sets((3, 3), (1, 12)), st.sampled_from([-0.7, 2]), seeds)
def test_the_single_steps_match_the_reference(unit_rows, scale, seed):
    X, bounds = in_a_box(unit_rows)
    for name, arguments in (("differential_step", (*X, scale)), ("multiscale_mutation", X[:1])):
        own, expected = (
            getattr(home, name)(*arguments, bounds, seed) for home in (mf.operators, variation)
        )
        np.testing.assert_allclose(own, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("parents", "message"),
    [([0, 1], r"shape \(count, 2\)"), ([[0, 3]], "no row 3"), ([[0, 2]], "outside its bounds")],
)
def test_variation_checks_the_parents(parents, message):
    with pytest.raises(ValueError, match=message):
        mf.operators.Variation([(0, 1)], SBX(), None)([[0], [1], [2]], parents)
