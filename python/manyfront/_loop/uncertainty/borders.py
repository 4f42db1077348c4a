"""Borders of which an evaluation tells only the side, such as that of a region where it fails."""

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..fronts import spread_rows

_N_FITTED = 80  # points on each side
_HARD, _SOFT = 1e-5, 1e-2  # ridges, for sides that are apart and for sides that overlap
_LEVEL = -0.8  # the score of a border, where the last good points have -1 and the first bad ones 1


class Border:
    """A support vector machine with a squared loss, fitted by Newton steps (Chapelle 2007).

    The true border may lie anywhere between the two sides, so it is put near the good one.

    Attributes:
        accuracy: The share of pairs of a good and a bad point that it orders rightly without them.
    """

    def __init__(self, good: Floats, bad: Floats, ridge: float) -> None:
        self._centre = good.mean(axis=0)
        self._points = np.vstack([good, bad]) - self._centre
        signs = np.repeat([-1.0, 1.0], [len(good), len(bad)])
        K, is_support = self._kernel(self._points), np.ones(len(signs), bool)
        for _ in range(12):
            rows = np.flatnonzero(is_support)
            own = K[np.ix_(rows, rows)] + ridge * np.eye(len(rows))
            self._weights = np.linalg.solve(own, signs[rows])
            scores = K[:, rows] @ self._weights
            if np.array_equal(is_support, is_support := signs * scores < 1):
                break
        scores[rows] = signs[rows] - self._weights / np.linalg.inv(own).diagonal()
        self.accuracy = float((scores[len(good) :, None] > scores[: len(good)]).mean())
        self._points = self._points[rows]

    def excess(self, U: Floats) -> Floats:
        """It is above 0 for the points that may lie on the bad side."""
        return np.asarray(self._kernel(U - self._centre) @ self._weights - _LEVEL)

    def _kernel(self, U: Floats) -> Floats:
        """That of a plane which may bend a little."""
        products = U @ self._points.T
        squares = np.square(U).sum(axis=1)[:, None] - 2 * products + np.square(self._points).sum(1)
        return np.asarray(1 + products + 0.01 * np.exp(-4 * squares))


def border_between(good: Floats, bad: Floats, may_be_random: bool) -> Border | None:
    """If the bad points `may_be_random`, as crashes may, those among good ones do not count."""
    if not (len(good) and len(bad)):
        return None
    border = Border(_facing(good, bad), _facing(bad, good), _HARD)
    if not may_be_random or len(bad) < 4 or border.accuracy > 0.85:
        return border
    stride = (len(good) + len(bad)) // 300 + 1
    is_apart = Border(good[::stride], bad[::stride], _SOFT).excess(bad) > 0.6
    return border_between(good, bad[is_apart], False)


def _facing(own: Floats, others: Floats) -> Floats:
    """Points that cover those of one side which lie nearest to the other side."""
    if len(own) <= _N_FITTED:
        return own
    order = _core.least_squared_gaps(own, others).argsort(kind="stable")
    near = own[order[: max(len(own) // 2, _N_FITTED)]]
    return near[spread_rows(near, _N_FITTED)]
