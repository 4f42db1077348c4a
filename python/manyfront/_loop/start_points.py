"""The checks of `x0`."""

from __future__ import annotations

import warnings
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from ..population import Population
from ..problems import Problem
from ..problems._rules import RuleChecks
from ..result import Result

Start: TypeAlias = ArrayLike | Population | Result | None


def start_points(problem: Problem, x0: Start) -> tuple[Floats, Population]:
    """The designs to evaluate, and the solutions that come with their values."""
    designs = np.empty((0, problem.n_var))
    known = problem._of_table(designs, np.empty((0, sum(problem._shapes))))
    checks = RuleChecks(problem._rules, problem._designs, problem.vectorized)
    if isinstance(x0, Population | Result):
        known = _obeying(
            _known(problem, x0 if isinstance(x0, Population) else x0.front), problem, checks
        )
    elif x0 is not None:
        designs = _designs(problem, problem.encode(x0))
        if problem._rules.names:
            designs = np.array(
                [_repaired(x, row, checks) for row, x in enumerate(designs)]
            ).reshape(designs.shape)
        if not (problem.noisy or problem._is_built_in):
            designs = designs[np.sort(np.unique(designs + 0.0, axis=0, return_index=True)[1])]
    return designs, known


def _designs(problem: Problem, X: Floats) -> Floats:
    rows = problem._designs.checked(X, "x0")
    return rows.copy() if problem._is_built_in else problem._designs.snapped(rows)


def _known(problem: Problem, given: Population) -> Population:
    """Limits may have changed since, so they are applied again if the outputs are at hand."""
    X, outputs = _designs(problem, given.X), problem._outputs
    if (
        outputs.limits
        and given.F.shape[1] == problem.n_obj
        and given.extras.keys() >= set(outputs.limited)
    ):
        G, H = given.G[:, : outputs.own.n_ieq], given.H[:, : outputs.own.n_eq]
        own = outputs.own.of_parts((given.F, G, H), (len(X),), set())
        return problem._of_table(X, outputs.with_limits(*own, given.extras), given.extras)
    values = problem.solutions(X, given.F, given.G, given.H)
    return problem._of_table(X, np.hstack([values.F, values.G, values.H]), given.extras)


def _obeying(known: Population, problem: Problem, checks: RuleChecks) -> Population:
    if not problem._rules.names:
        return known
    broken = [checks.broken_rule(x) for x in known.X]
    if rules := sorted(set(filter(None, broken))):
        count = len(broken) - broken.count(None)
        message = f"{count} of the {len(known)} solutions in x0 break {' or '.join(rules)}"
        warnings.warn(f"{message}, and are left out", stacklevel=5)
    return known[np.array([rule is None for rule in broken], dtype=bool)]


def _repaired(x: Floats, row: int, checks: RuleChecks) -> Floats:
    if (design := checks.repaired(x)) is None:
        raise ValueError(f"repair makes no design of row {row} of x0: {checks.stray or 'NaN'}")
    if rule := checks.broken_rule(design):
        raise ValueError(f"row {row} of x0 breaks the rule {rule}")
    return design
