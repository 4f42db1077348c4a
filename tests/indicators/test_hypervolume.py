import itertools

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf
from reference import indicators
from samples import KINDS, make_points, point_sets

each_method = pytest.mark.parametrize("method", ["auto", "wfg"])


@given(point_sets((0, 11), (1, 18)) | point_sets((12, 30), (2, 4)), st.sampled_from([0.8, 1, 1.1]))
def test_matches_inclusion_exclusion(simd, F, ref):
    expected = indicators.hypervolume(F.tolist(), [ref] * F.shape[1])
    for method in ("auto", "wfg"):
        assert mf.hypervolume(F, ref, method=method) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(("n", "m"), [(3000, 2), (1500, 3), (500, 4), (150, 5), (60, 7), (22, 10)])
@pytest.mark.parametrize("kind", KINDS)
def test_larger_sets_agree_with_moocore(simd, kind, n, m):
    F = make_points(kind, n, m)
    expected = moocore.hypervolume(F, ref=1.1)
    for method in ("auto", "wfg"):
        assert mf.hypervolume(F, 1.1, method=method) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("weights", [(5, 6), (8, 3, 2), (10, 2, 2), (17, 1, 1)], ids=str)
def test_both_methods_agree_on_lattices(simd, weights):
    W = (mf.weights.das_dennis if len(weights) == 2 else mf.weights.two_layer)(*weights)
    for F in (W, 1 - W, W / np.linalg.norm(W, axis=1, keepdims=True)):
        assert mf.hypervolume(F, 1.1) == pytest.approx(mf.hypervolume(F, 1.1, method="wfg"), 1e-12)


@pytest.mark.parametrize(
    ("n", "m"),
    [(n, 4) for n in (45, 255, 256, 2047, 6000)]
    + [(65, 5), (513, 5), (2100, 5), (128, 6), (129, 6), (500, 6)],
)
@pytest.mark.parametrize("kind", KINDS)
def test_the_sizes_at_which_the_box_decomposition_changes(kind, n, m):
    F = make_points(kind, n, m)
    assert mf.hypervolume(F, 1.1) == pytest.approx(moocore.hypervolume(F, ref=1.1), rel=1e-11)


@pytest.mark.parametrize("m", [3, 6])
def test_a_long_curve_with_its_largest_box_at_one_end(m):
    t = np.linspace(0, 1, 40_000)
    F = np.column_stack([t] * (m - 1) + [1 - t])
    expected = 99.0 * 100.0 ** (m - 1) + (100.0**m - 99.0**m) / m  # of the continuous curve
    assert mf.hypervolume(F, 100) == pytest.approx(expected, rel=1e-8)


@each_method
def test_known_values(method):
    assert mf.hypervolume([(1, 2, 3), (2, 1, 3), (3, 3, 1)], 4.5, method=method) == 21.375
    assert mf.hypervolume([(-1, -2, -3), (-3, -2, -1)], [0, 0, 0], method=method) == 10
    for order in itertools.permutations([(1, 3), (2, 2), (2, 2), (3, 1), (5, 0), (4, 0)]):
        assert mf.hypervolume(order, (4, 4), method=method) == 6


@each_method
def test_nothing_inside(method):
    assert mf.hypervolume([], (1, 1), method=method) == 0
    assert mf.hypervolume(np.empty((0, 4)), 1, method=method) == 0
    assert mf.hypervolume([(2, 0), (0, 1), (-np.inf, 1)], (1, 1), method=method) == 0


@each_method
def test_infinite_points(method):
    assert mf.hypervolume([(0, 0), (np.inf, -1)], (1, 1), method=method) == 1
    assert mf.hypervolume([(0, 0), (-np.inf, 0.5)], (1, 1), method=method) == np.inf


@each_method
@pytest.mark.parametrize("m", [4, 6])
def test_extreme_units_neither_overflow_nor_underflow(method, m):
    F = make_points("sphere", 40, m)
    units = 2.0 ** np.repeat([900, -900], m // 2)
    assert mf.hypervolume(F * units, units, method=method) == mf.hypervolume(F, 1, method=method)


@pytest.mark.parametrize("m", [2, 3, 4, 6])
def test_sides_beyond_the_greatest_number(m):
    F = make_points("sphere", 60, m) * 2 - 1
    units = np.r_[2.0**1023, 2.0**-1000, np.ones(m - 2)]
    assert mf.hypervolume(F * units, units) == pytest.approx(mf.hypervolume(F, 1) * 2**23, 1e-12)


def test_maximize():
    assert mf.hypervolume([(1, 3), (3, 1)], 0, maximize=True) == 5
    assert mf.hypervolume([(3, 3), (1, 1)], (0, 4), maximize=[True, False]) == 5


@each_method
def test_threads_give_the_same_bits(with_threads, method):
    F = make_points("sphere", 120, 8)
    assert len(set(with_threads(lambda: mf.hypervolume(F, 1.1, method=method)))) == 1


def test_input_past_the_stated_limit_is_refused():
    F = make_points("linear", 41, 33)
    for exact in (mf.hypervolume, mf.hv_contributions, lambda F, ref: mf.hv_select(F, ref, 41)):
        with pytest.raises(ValueError, match=r"limited to 32 objectives.*use hypervolume_estimate"):
            exact(F, 1)
    assert mf.hypervolume(np.zeros((40, 500)), 1) == 1


def test_bad_arguments():
    F = np.zeros((2, 5))
    for maximize in (False, True, [True] * 5):
        with pytest.raises(ValueError, match="ref has 3 values, but the points have 5 objectives"):
            mf.hypervolume(F, (1, 1, 1), maximize)
    with pytest.raises(ValueError, match="ref must be finite"):
        mf.hypervolume(F, np.inf)
    with pytest.raises(ValueError, match="unknown method 'wgf'"):
        mf.hypervolume(F, 1, method="wgf")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_long_call_shows_its_progress_on_a_terminal_only(capsys, monkeypatch, is_terminal):
    F = np.random.default_rng(0).dirichlet(np.ones(10), 250)
    progress = mf._core.Progress()
    expected = progress.hypervolume(F, np.full(10, 1.1), False)
    assert progress.share() == pytest.approx(1)
    monkeypatch.setattr("manyfront._base.progress._DELAY", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    assert mf.hypervolume(F, 1.1) == expected
    assert ("Exact hypervolume" in capsys.readouterr().err) == is_terminal
