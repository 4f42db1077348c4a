import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pymoo.problems import get_problem

import manyfront as mf
from reference import dtlz, linkage, wfg
from samples import BENCHMARKS, KINDS, make_points, seeds

each_problem = pytest.mark.parametrize("name", BENCHMARKS)


def reference_values(problem, x):
    """F and G."""
    name, number = problem.name, int(problem.name[-1])
    if name.startswith("rmmeda"):
        return linkage.linkage(int(name.removeprefix("rmmeda-f")), x), []
    if name.startswith("zdt"):
        return dtlz.zdt(number, x), []
    if name.startswith("wfg"):
        return wfg.wfg(number, x, problem.n_obj, problem.k), []
    f = dtlz.dtlz(number, x, problem.n_obj)
    return f, [-c for c in getattr(dtlz, name)(f)] if name.startswith("c") else []


def decisions(problem, kind, count, seed=0):
    unit_rows = make_points(kind, count, problem.n_var, seed)
    return problem.lower + unit_rows * (problem.upper - problem.lower)


@st.composite
def instances(draw, name):
    fixed = name.startswith(("zdt", "rmmeda"))
    n_obj = mf.problems.get(name).n_obj if fixed else draw(st.integers(2, 12))
    extra = draw(st.integers(1, 12))
    if not name.startswith("wfg"):
        return mf.problems.get(name, n_obj=n_obj, n_var=n_obj - 1 + extra)
    k = (n_obj - 1) * draw(st.integers(1, 3))
    extra += extra % 2 if name in ("wfg2", "wfg3") else 0
    return mf.problems.get(name, n_obj=n_obj, n_var=k + extra, k=k)


@each_problem
@settings(max_examples=15)
@given(st.data(), st.sampled_from(KINDS), st.integers(1, 11), seeds)
def test_match_their_definitions(simd, name, data, kind, count, seed):
    problem = data.draw(instances(name))
    X = decisions(problem, kind, count, seed)
    values = problem.evaluate(X)
    F, G = zip(*(reference_values(problem, x) for x in X.tolist()), strict=True)
    np.testing.assert_allclose(values.F, F, rtol=1e-10, atol=1e-9)
    np.testing.assert_allclose(values.G, G, rtol=1e-10, atol=1e-9)
    np.testing.assert_allclose(values.cv, np.maximum(G, 0).sum(axis=1), rtol=1e-10, atol=1e-9)


@pytest.mark.parametrize("name", [n for n in BENCHMARKS if not n.startswith("rmmeda")])
def test_agree_with_pymoo(simd, name):
    for n_obj in (2,) if name.startswith("zdt") else (2, 3, 5, 10):
        shared = {} if name.startswith("zdt") else {"n_obj": n_obj}
        if name.startswith("wfg"):
            shared["k"] = max(4, 2 * (n_obj - 1))  # pymoo refuses k < 4
        # Li et al. give the radius 0.5 for all but 3 objectives; pymoo takes 0.2 for 2.
        radius = {"radius": 0.2} if (name, n_obj) == ("c2dtlz2", 2) else {}
        problem = mf.problems.get(name, **shared, **radius)
        peer = get_problem(name, n_var=problem.n_var, **shared)
        np.testing.assert_array_equal(problem.bounds.T, [peer.xl, peer.xu])
        X = decisions(problem, "uniform", 200)
        F, G = peer.evaluate(X, return_values_of=["F", "G"])
        np.testing.assert_allclose(problem.evaluate(X).F, F, rtol=0, atol=1e-9)
        np.testing.assert_allclose(problem.evaluate(X).G, G, rtol=0, atol=1e-9)


@each_problem
def test_a_row_does_not_depend_on_its_batch(simd, name):
    problem = mf.problems.get(name)
    X = decisions(problem, "uniform", 19)
    np.testing.assert_array_equal(problem.evaluate(X).F, [problem.evaluate(x).F[0] for x in X])
    assert problem.evaluate(X[:0]).F.shape == (0, problem.n_obj)


def test_large_problems_and_batches(simd, with_threads):
    problem = mf.problems.WFG7(n_obj=40, n_var=300)
    X = decisions(problem, "uniform", 1001)
    first, *others = with_threads(lambda: problem.evaluate(X).F)
    assert all(np.array_equal(first, other) for other in others)
    np.testing.assert_allclose(first[-1], reference_values(problem, X[-1].tolist())[0])


def test_dtlz7_at_the_origin():
    assert mf.problems.DTLZ7(n_obj=3).evaluate(np.zeros(22)).F.tolist() == [[0, 0, 6]]


def test_default_sizes():
    sizes = {name: mf.problems.get(name).n_var for name in ("dtlz1", "dtlz2", "wfg4", "zdt1")}
    assert sizes == {"dtlz1": 7, "dtlz2": 12, "wfg4": 24, "zdt1": 30}


@each_problem
def test_survive_pickling(name):
    problem = mf.problems.get(name, n_var=26)
    copy = pickle.loads(pickle.dumps(problem))
    X = decisions(problem, "uniform", 3)
    assert repr(copy) == repr(problem)
    np.testing.assert_array_equal(copy.evaluate(X).F, problem.evaluate(X).F)


def test_names_ignore_case_and_punctuation():
    assert repr(mf.problems.get("C1-DTLZ1", n_obj=4)) == "C1DTLZ1(n_obj=4, n_var=8)"


@pytest.mark.parametrize(
    ("name", "options", "error", "message"),
    [
        ("dltz2", {}, ValueError, "unknown problem 'dltz2'; did you mean 'dtlz2'"),
        ("dtlz2", {"nobj": 3}, TypeError, "unknown dtlz2 setting 'nobj'; did you mean 'n_obj'"),
        ("dtlz2", {"n_obj": 1}, ValueError, "n_obj must be at least 2"),
        ("dtlz2", {"n_obj": "3"}, TypeError, "n_obj must be a whole number"),
        ("dtlz2", {"n_obj": 5, "n_var": 4}, ValueError, r"n_var must be at least n_obj \(5\)"),
        ("wfg4", {"n_obj": 4, "k": 4}, ValueError, r"multiple of n_obj - 1 \(3\), got 4"),
        ("wfg4", {"n_var": 4}, ValueError, r"n_var must be greater than k \(4\)"),
        ("wfg2", {"n_var": 9}, ValueError, "even number of distance variables"),
        ("zdt1", {"n_obj": 3}, ValueError, "zdt1 has 2 objectives"),
        ("zdt1", {"n_var": 1}, ValueError, "n_var must be at least 2"),
        ("rmmeda-f4", {"n_obj": 2}, ValueError, "rmmeda-f4 has 3 objectives"),
        ("c2dtlz2", {"radius": 0}, ValueError, "radius must lie in"),
    ],
)
def test_bad_settings(name, options, error, message):
    with pytest.raises(error, match=message):
        mf.problems.get(name, **options)


def test_bad_decisions(simd):
    problem = mf.problems.DTLZ2()
    with pytest.raises(ValueError, match="X has 5 columns, but the problem has 12 variables"):
        problem.evaluate(np.zeros((2, 5)))
    for variable in range(12):
        X = np.zeros((3, 12))
        X[2, variable] = 1.5
        with pytest.raises(
            ValueError, match=rf"variable {variable} in row 2 of X is 1\.5, outside"
        ):
            problem.evaluate(X)


def test_single_precision_widens_the_optimum_of_wfg1_and_hardly_changes_the_rest():
    single, double = (mf.problems.WFG1(precision=one) for one in ("single", "double"))
    x = double.upper * np.where(np.arange(24) < 4, 0.5, 0.35 + 1e-9)
    exact = np.where(np.arange(24) < 4, 0.5, 0.35)
    wanted = mf.problems.WFG1(n_var=5, k=4).evaluate(exact[:5] * double.upper[:5]).F
    assert pytest.approx(wanted, abs=1e-7) == single.evaluate(x).F
    assert (wanted + 0.6 < double.evaluate(x).F).all()
    X = np.random.default_rng(0).random((50, 24)) * double.upper
    for name in (f"wfg{number}" for number in range(1, 10)):
        single, double = (mf.problems.get(name, precision=one) for one in ("single", "double"))
        assert 0 < abs(single.evaluate(X).F - double.evaluate(X).F).max() < 1e-4
    with pytest.raises(ValueError, match="precision"):
        mf.problems.WFG1(precision="half")
