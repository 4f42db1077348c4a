"""Following the violation down to a thin feasible region, by secant steps."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ...population import Population
from .._base import Space
from .pools import Violations
from .variables import UnitBox, free_reals

_PROBE = 1e-3  # its length in the unit cube
_FIRST_REACH = 0.5  # the greatest length of a step
_MOST_FAILURES = 5
_ONLY_ROW = np.zeros(1, np.int64)


@dataclass
class _Path:
    """The best design so far, with its constraints and what is known of their slopes."""

    x: Floats
    values: Floats
    violation: float
    slopes: Floats
    unprobed: list[int]  # the variables whose slopes are measured before the next step
    reach: float = _FIRST_REACH
    n_failures: int = 0


class Descent:
    """Each path measures the constraints' slopes in a few variables, and then steps in those.

    A few variables suffice for a few constraints, however many there are. So it reaches a thin
    feasible region where there are too few neighbours for `Repair`.
    """

    def __init__(self, space: Space, violations: Violations, rng: np.random.Generator) -> None:
        self._reals = UnitBox(space, free_reals(space))
        self._n_ieq, self._rng = violations.n_ieq, rng
        self._paths: list[_Path] = []
        self._asked: list[tuple[_Path, Floats]] = []

    def propose(self, count: int, starts: Population) -> Floats:
        """At most `count` designs, one of each path. New paths begin at some of the `starts`."""
        order = np.argsort(self._rng.random(len(starts)) * (1 + starts.cv.argsort().argsort()))
        for row in order[: max(count - len(self._paths), 0)]:
            values = starts.G[row, :-1]
            slopes = np.zeros((len(values), len(self._reals)))
            unprobed = self._some_variables(values)
            self._paths.append(_Path(starts.X[row], values, starts.cv[row], slopes, unprobed))
        paths, self._paths = self._paths[:count], self._paths[count:]
        if not paths:
            return starts.X[:0]
        X = np.array([path.x for path in paths])
        for u, path in zip(U := self._reals.of(X), paths, strict=True):
            if path.unprobed:
                u[path.unprobed[-1]] += _PROBE if u[path.unprobed[-1]] < 0.5 else -_PROBE
            else:
                known = u[None], path.values[None], self._n_ieq, _ONLY_ROW, path.slopes
                step = _core.newton_steps(*known)[0] - u
                u += step * min(1, path.reach / (np.linalg.norm(step) + 1e-300))
        self._asked = self._asked[-3 * count :] + list(zip(paths, U, strict=True))
        return self._reals.put(U, X)

    def learn(self, own: Population) -> None:
        """A path ends when it is feasible, or when too many of its steps have failed."""
        U, bases = self._reals.of(own.X), self._asked
        for u, x, values, violation in zip(U, own.X, own.G[:, :-1], own.cv, strict=True):
            if not bases:
                return
            gaps = np.square([asked - u for _, asked in bases]).sum(axis=1)  # rules may move it
            path, _ = bases.pop(int(gaps.argmin()))
            step, changes = u - self._reals.of(path.x[None])[0], values - path.values
            if not (square := step @ step) or not np.isfinite(changes).all():
                continue
            if path.unprobed:
                path.slopes[:, path.unprobed.pop()] = changes / step[np.abs(step).argmax()]
            elif violation < 0.9 * path.violation:
                # The slope at the end of a parabola through both values.
                expected = path.slopes @ step
                factors = 2 * changes / np.where(expected == 0, np.nan, expected) - 1
                path.slopes *= np.nan_to_num(factors.clip(0.3, 2), nan=1)[:, None]
                path.x, path.values, path.violation = x, values, violation
                path.reach *= 1.5
            else:
                path.n_failures, path.reach = path.n_failures + 1, square**0.5 / 2
                if path.n_failures % 2 == 0:
                    path.slopes *= 0
                    path.unprobed = self._some_variables(path.values)
                    path.reach = _FIRST_REACH
            if violation > 0 and path.n_failures < _MOST_FAILURES:
                self._paths.append(path)

    def _some_variables(self, values: Floats) -> list[int]:
        count = 8 + np.count_nonzero(values[: self._n_ieq] > 0) + len(values[self._n_ieq :])
        return list(self._rng.permutation(len(self._reals))[:count])
