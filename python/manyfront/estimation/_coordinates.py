"""The coordinates in which a problem's designs are interpolated."""

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.bounds import compiled_bounds
from ..problems import Permutation, Problem, Shares
from ..problems._rules import RuleChecks
from ..problems._variables import spans


class Coordinates:
    """They are the columns of a design, with logarithms for variables that have `log=True`."""

    def __init__(self, problem: Problem) -> None:
        self._problem, designs = problem, problem._designs
        for name, variable in designs.variables.items():
            if isinstance(variable, Permutation):
                raise ValueError(f"{name!r} is a permutation, which cannot be interpolated")
        self._is_log = np.array([getattr(one, "log", False) for one in designs.scalars.values()])
        self.bounds = self.of(problem.bounds.T).T

    def of(self, X: Floats) -> Floats:
        return np.asarray(np.log(X, out=X.copy(), where=self._is_log))

    def designs(self, coordinates: Floats) -> Floats:
        X = np.exp(coordinates, out=coordinates.copy(), where=self._is_log)
        for _, variable, span in spans(self._problem.variables):
            if isinstance(variable, Shares):
                X[X[:, span].sum(axis=1) == 0, span] = variable.total
        return self._problem._designs.snapped(X)

    def obeying(self, X: Floats) -> tuple[Floats, Bools]:
        """The designs after the linear rules and the repair, and which then obey all rules."""
        problem, X, obeys = self._problem, X.copy(), np.ones(len(X), dtype=bool)
        checks = RuleChecks(problem._rules, problem._designs, problem.vectorized)
        for row in range(len(X)) if problem._rules.names else ():
            x = checks.repaired(self._projected(X[row], checks))
            obeys[row] = x is not None and checks.broken_rule(x) is None
            X[row] = X[row] if x is None else x
        return X, obeys

    def _projected(self, x: Floats, checks: RuleChecks) -> Floats:
        """Only the continuous variables that the rules name may move."""
        linear, designs = self._problem._rules.linear, self._problem._designs
        if linear is None or checks.polytope is None or checks.polytope.contains(x, 1e-12):
            return x
        steps = np.repeat(
            [one.step for one in designs.domains], [one.size for one in designs.domains]
        )
        moves, widths = linear.A.any(axis=0) & (steps == 0), np.ptp(designs.bounds, axis=1)
        box = compiled_bounds(np.where(moves[:, None], designs.bounds, x[:, None]))
        moved = checks.polytope.project(x, np.where(widths > 0, widths, 1), box)
        return x if moved is None else moved
