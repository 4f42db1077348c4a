"""What every registered algorithm promises."""

import inspect

import numpy as np
import pytest

import manyfront as mf
from budgets import distinct_algorithm

# These budgets are too large for Bayesian optimisation, which test_bayes.py checks in their place.
pytestmark = pytest.mark.parametrize(
    "name", [one for one in mf.algorithms.names() if one != "bayes"]
)


def small(name, **options):
    return distinct_algorithm(name, **{"pop_size": 20} | options)


def two_bowls(X):
    return np.stack([(X**2).sum(axis=-1), ((X - 1) ** 2).sum(axis=-1)], axis=-1)


def bowls(func=two_bowls, **options):
    defaults = {"bounds": [(-2, 3)] * 4, "n_obj": 2, "vectorized": True}
    return mf.Problem(func, **defaults | options)


def assert_same_run(a, b):
    np.testing.assert_array_equal(a.population.X, b.population.X)
    np.testing.assert_array_equal(a.population.F, b.population.F)
    assert (a.n_evals, a.generations) == (b.n_evals, b.generations)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("budget", [1, 19, 20, 1003])
def test_spends_the_exact_budget_within_the_bounds(name, budget, vectorized):
    seen = []
    bounds = [(-2, 3), (0.5, 0.5), (1e9, 1e9 + 1e-6), (-1e-300, 0)]

    def recorded(X):
        seen.extend(np.atleast_2d(X))
        return two_bowls(X[..., :1])

    problem = bowls(recorded, bounds=bounds, vectorized=vectorized)
    result = mf.minimize(problem, small(name), max_evals=budget, seed=0)
    assert len(seen) == result.n_evals == budget
    assert ((seen >= problem.lower) & (seen <= problem.upper)).all()
    np.testing.assert_array_equal(result.F, two_bowls(result.X[:, :1]))


def test_a_seed_fixes_every_bit(name, simd, with_threads):
    def run(seed=5):
        return mf.minimize(mf.problems.C3DTLZ4(n_obj=4), small(name), generations=30, seed=seed)

    first, *others = with_threads(run)
    for other in others:
        assert_same_run(first, other)
    assert not np.array_equal(first.population.X, run(6).population.X)


@pytest.mark.parametrize("batch_size", [None, 7])
def test_ask_and_tell_equal_minimize(name, simd, batch_size):
    takes_batches = "batch_size" in inspect.signature(type(small(name))).parameters
    algorithm = small(name, batch_size=batch_size) if takes_batches else small(name)
    problem = mf.problems.C2DTLZ2()
    optimizer = mf.Optimizer(problem, algorithm, seed=3)
    while optimizer.generation < 25:
        X = optimizer.ask()
        values = problem.evaluate(X)
        optimizer.tell(X, values.F, values.G)
    assert_same_run(optimizer.result(), mf.minimize(problem, algorithm, generations=25, seed=3))


@pytest.mark.parametrize("size", [2, 5, 9, 25, 91])
@pytest.mark.parametrize("n_obj", [2, 10])
def test_any_population_size(name, size, n_obj):
    problem = mf.problems.DTLZ2(n_obj=n_obj)
    result = mf.minimize(problem, small(name, pop_size=size), generations=5, seed=0)
    assert (len(result.population), result.n_evals) == (size, 6 * size)
    np.testing.assert_array_equal(result.population.F, problem.evaluate(result.population.X).F)


def test_meets_constraints(name):
    problem = bowls(
        lambda X: (two_bowls(X), 0.6 - X[:, 0], X[:, 1] - X[:, 2]), n_ieq=1, n_eq=1, tolerance=0.2
    )
    result = mf.minimize(problem, small(name), generations=60, seed=0)
    assert result.feasible
    assert len(result) >= 3
    assert (result.X[:, 0] >= 0.6).all()
    np.testing.assert_array_equal(result.H[:, 0], result.X[:, 1] - result.X[:, 2])


def test_equally_infeasible_solutions_repeat_and_leave_numpy_alone(name):
    before = np.random.get_state()  # noqa: NPY002
    problem = bowls(lambda X: (two_bowls(X), np.ones(len(X))), n_ieq=1)
    with pytest.warns(mf.InfeasibleWarning):
        first, second = (mf.minimize(problem, small(name), generations=9, seed=1) for _ in "ab")
    assert_same_run(first, second)
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


@pytest.mark.parametrize(
    "objectives",
    [
        lambda X: np.ones((len(X), 3)),
        lambda X: np.column_stack([two_bowls(X), np.full(len(X), 5)]),
        lambda X: np.floor(X[:, [0, 0, 0]]),
        lambda X: np.column_stack([two_bowls(X), X[:, 0] * 1e-320]) * [1e306, 1e-300, 1],
        lambda X: np.where(X[:, :1] > 1, 1.7e308, -X[:, :3] * 5e307),
    ],
    ids=["identical", "constant", "chain", "extreme", "overflowing"],
)
def test_degenerate_objectives(name, objectives):
    result = mf.minimize(bowls(objectives, n_obj=3), small(name), generations=20, seed=0)
    assert len(result.population) == 20
    assert np.isfinite(result.population.X).all()
    np.testing.assert_array_equal(result.population.F, objectives(result.population.X))


def test_goes_on_after_failed_evaluations(name):
    failures = []

    def fragile(X):
        F = two_bowls(X)
        F[X[:, 0] > 0.8, 0] = np.nan
        F[X[:, 1] < -1, 1] = np.inf
        failures.append((~np.isfinite(F)).any(axis=1).sum())
        return F

    result = mf.minimize(bowls(fragile), small(name), max_evals=1000, seed=0)
    assert result.n_evals == 1000
    assert result.n_failed == sum(failures) > 0
    np.testing.assert_array_equal(result.population.F, two_bowls(result.population.X))


def merit(F, focused):
    """On DTLZ2. A search that aims at one part of the front is judged by how near it comes."""
    return 1 / np.median(np.linalg.norm(F, axis=1)) if focused else mf.hypervolume(F, 1.1)


def median_merit(problem, algorithm, units=1.0, focused=False):
    runs = (mf.minimize(problem, algorithm, generations=80, seed=seed) for seed in range(3))
    return np.median([merit(run.F / units, focused) for run in runs])


def is_focused(name):
    return hasattr(small(name), "reference_points")


def test_units_do_not_matter(name):
    base = mf.problems.DTLZ2(n_var=6)

    def in_units(units):
        problem = bowls(lambda X: base.evaluate(X).F * units, bounds=base.bounds, n_obj=3)
        return median_merit(problem, small(name, pop_size=28), units, is_focused(name))

    assert in_units(np.array([1e-3, 1, 1e6])) == pytest.approx(in_units(1.0), rel=0.03)


def test_clearly_beats_uniform_sampling(name):
    """The baseline is as many samples from NumPy. Random search must be about as good as that."""
    problem, focused = mf.problems.DTLZ2(n_obj=2, n_var=10), is_focused(name)
    samples = (problem.evaluate(np.random.default_rng(s).random((1620, 10))).F for s in range(9))
    baseline = np.median([merit(F[mf.is_nondominated(F)], focused) for F in samples])
    own = median_merit(problem, small(name), focused=focused)
    closed = (own - baseline) / ((1 if focused else 1.1**2 - np.pi / 4) - baseline)
    assert abs(closed) < 0.2 if name == "random" else closed > 0.5


def test_takes_batches_of_any_size_and_extra_start_points(name):
    problem = bowls()
    x0 = np.vstack([np.linspace([2.9] * 4, [3.0] * 4, 24), np.zeros(4)])
    optimizer = mf.Optimizer(problem, small(name), seed=0, x0=x0)
    for n in (25, 1, 7, 55):
        X = optimizer.ask(n)
        optimizer.tell(X, two_bowls(X))
    assert (optimizer.n_evals, len(optimizer.population)) == (88, 20)
    assert optimizer.result().F[0, 0] < 1


def test_a_population_of_thousands(name):
    result = mf.minimize(mf.problems.DTLZ2(), small(name, pop_size=3000), generations=1, seed=0)
    assert len(result.population) == 3000
