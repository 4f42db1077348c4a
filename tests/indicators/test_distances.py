import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf
from reference import indicators
from samples import make_points, point_sets

NAMES = ["igd", "igd_plus", "gd"]


@given(point_sets((2, 90), (1, 20)), st.data())
def test_match_their_definitions(simd, points, data):
    F, reference = np.split(points, [data.draw(st.integers(1, len(points) - 1))])
    for name in NAMES:
        expected = getattr(indicators, name)(F.tolist(), reference.tolist())
        assert getattr(mf, name)(F, reference) == pytest.approx(expected, rel=1e-12, abs=1e-150)


def test_no_limit_on_objectives(simd):
    assert mf.igd(np.zeros((1, 48)), np.ones((1, 48))) == pytest.approx(6.92820323)
    assert mf.gd(np.zeros((3, 10_000)), np.ones((2, 10_000))) == 100


def test_igd_plus_counts_only_what_is_worse():
    assert mf.igd_plus([(0, 4)], [(3, 0)]) == 4
    assert mf.igd_plus([(0, 4)], [(3, 0)], maximize=True) == 3


def test_threads_give_the_same_bits(with_threads):
    F, reference = make_points("sphere", 300, 10), make_points("sphere", 10_001, 10, seed=1)
    assert len(set(with_threads(lambda: mf.igd(F, reference)))) == 1


@pytest.mark.parametrize("name", NAMES)
def test_bad_sets(name):
    indicator = getattr(mf, name)
    with pytest.raises(ValueError, match="F has no points"):
        indicator([], [(1, 2)])
    with pytest.raises(ValueError, match="reference has no points"):
        indicator([(1, 2)], [])
    with pytest.raises(ValueError, match="reference has 3 objectives, but F has 2"):
        indicator([(1, 2)], [(1, 2, 3)])
    with pytest.raises(ValueError, match="infinite value in row 1"):
        indicator([(1, 2), (np.inf, 0)], [(1, 2)])
