import numpy as np
import pytest

import manyfront as mf

BOX = [(0, 1), (2, 20)]
X = np.array([(0.5, 2), (1, 10), (0, 4)])


def test_row_wise_and_vectorized_agree():
    def model(x):
        a, b = x.T
        return np.stack([a + b, a * b], axis=-1), a - 0.75, np.stack([b - 4, a * 0], axis=-1)

    for vectorized in (False, True):
        problem = mf.Problem(model, BOX, 2, n_ieq=1, n_eq=2, vectorized=vectorized, tolerance=0.5)
        values = problem.evaluate(X)
        assert values.F.tolist() == [[2.5, 1], [11, 10], [4, 0]]
        assert values.G.tolist() == [[-0.25], [0.25], [-0.75]]
        assert values.H.tolist() == [[-2, 0], [6, 0], [0, 0]]
        assert values.cv.tolist() == [1.5, 5.75, 0]
        assert values.feasible.tolist() == [False, False, True]
        assert len(problem.evaluate(X[:0])) == 0


@pytest.mark.parametrize("parts", [lambda h: (h,), lambda h: ([], h), lambda h: (None, h)])
def test_equalities_without_inequalities(parts):
    problem = mf.Problem(lambda x: (x, *parts(x[0])), BOX, 2, n_eq=1)
    assert problem.evaluate(X).H.tolist() == [[0.5], [1], [0]]


@pytest.mark.parametrize("vectorized", [False, True])
def test_the_function_may_change_its_argument_and_reuse_its_output(vectorized):
    buffer = np.empty(X.shape if vectorized else 2)

    def model(x):
        buffer[:] = x
        x[:] = -1
        return buffer

    given = X.copy()
    problem = mf.Problem(model, BOX, 2, vectorized=vectorized)
    values = problem.evaluate(given)
    problem.evaluate(given[::-1])
    np.testing.assert_array_equal([given, values.X, values.F], [X, X, X])


def test_a_problem_cannot_be_changed_by_accident():
    bounds = np.array(BOX, dtype=float)
    problem = mf.Problem(None, bounds, 2)
    bounds[0, 1] = 7
    assert (problem.lower.tolist(), problem.upper.tolist(), problem.n_var) == ([0, 2], [1, 20], 2)
    with pytest.raises(ValueError, match="read-only"):
        problem.lower[0] = 5


@pytest.mark.parametrize(
    ("func", "options", "message"),
    [
        (np.transpose, {"vectorized": True}, r"shape \(3, 2\), got \(2, 3\); give a row per"),
        (lambda x: (1, 2, 3), {}, r"the objectives must have shape \(2,\), got \(3,\)"),
        (lambda x: None, {}, r"shape \(2,\), got None"),
        (lambda x: x, {"n_ieq": 1}, r"must return \(objectives, G\), got a ndarray"),
        (lambda x: (x, x), {"n_ieq": 1}, r"G must have shape \(1,\), got \(2,\)"),
        (lambda x: (x, x), {"n_ieq": 2, "n_eq": 1}, r"must return \(objectives, G, H\)"),
        (lambda x: (x, x, x), {"n_ieq": 2}, r"must return \(objectives, G\), got a tuple of 3"),
        (None, {}, "no function: use Optimizer.ask"),
    ],
)
def test_bad_outputs(func, options, message):
    with pytest.raises(ValueError, match=message):
        mf.Problem(func, BOX, 2, **options).evaluate(X)


def test_bounds_given_as_all_lower_then_all_upper_are_refused():
    with pytest.raises(ValueError, match="both variables are fixed"):
        mf.Problem(None, ([0, 0], [5, 5]), 2)


def test_an_exception_names_the_design():
    with pytest.raises(ZeroDivisionError, match=r"while evaluating x = \[0.0, 4.0\]"):
        mf.Problem(lambda x: (1 / float(x[0]), 0), BOX, 2).evaluate(X)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"bounds": [(0, 1), (3, 2)]}, ValueError, r"variable 1 are reversed: \(3, 2\)"),
        ({"bounds": [(0, np.inf)]}, ValueError, "variable 0 are not finite"),
        ({"bounds": [(np.nan, 1)]}, ValueError, "variable 0 are not finite"),
        ({"bounds": [(None, 1)]}, ValueError, "variable 0 are not finite"),
        ({"bounds": [(-1e308, 1e308)]}, ValueError, "variable 0 are not finite"),
        ({"bounds": (0, 1)}, ValueError, r"one \(lower, upper\) pair per variable"),
        ({"bounds": []}, ValueError, r"one \(lower, upper\) pair per variable"),
        ({"func": 3}, TypeError, "func must be a function"),
        ({"n_obj": 0}, ValueError, "n_obj must be at least 1"),
        ({"n_ieq": -1}, ValueError, "n_ieq must be at least 0"),
        ({"vectorized": "no"}, TypeError, "vectorized must be True or False"),
        ({"maximize": [True]}, ValueError, "maximize has 1 flags"),
        ({"integer": [2]}, ValueError, "index in integer must be at most 1"),
        ({"integer": [True, False]}, TypeError, "index in integer must be a whole number"),
        ({"integer": [0], "bounds": [(0.2, 0.8)]}, ValueError, "variable 0 has no whole number"),
        ({"vectorised": True}, TypeError, "vectorised"),
    ],
)
def test_bad_definitions(options, error, message):
    with pytest.raises(error, match=message):
        mf.Problem(**{"func": np.copy, "bounds": BOX, "n_obj": 2} | options)
