"""Linear rules: their declaration, and whether any design obeys them."""

from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats, as_floats
from ._designs import SHARES, Designs
from ._variables import Permutation, choices_of, spans

_MOST_NODES = 2000  # of branch and bound


class LinearRules(NamedTuple):
    """lower <= A x <= upper, for the columns x of a design."""

    A: Floats
    lower: Floats
    upper: Floats


def declared_linear(given: Any, designs: Designs) -> LinearRules | None:
    """The sums of shares become rows too, so that a projection keeps them."""
    listed = [] if given is None else given if isinstance(given, list | tuple) else [given]
    rules = [_checked(one, designs) for one in listed]
    if not any(len(one.A) for one in rules):
        return None
    is_ruled = np.count_nonzero(np.vstack([one.A for one in rules]), axis=0)
    for (name, variable, span), domain in zip(
        spans(designs.variables), designs.domains, strict=True
    ):
        if (choices_of(variable) or isinstance(variable, Permutation)) and is_ruled[span].any():
            raise ValueError(f"linear gives weight to {name!r}, whose values are not numbers")
        if variable.when and is_ruled[span].any():
            raise ValueError(f"linear gives weight to {name!r}, which may be inactive; use valid")
        if domain.kind == SHARES and is_ruled[span].any():
            row, total = np.zeros((1, len(is_ruled))), np.full(1, float(domain.most))
            row[0, span] = 1
            rules.append(LinearRules(row, total, total))
    return LinearRules(*map(np.concatenate, zip(*rules, strict=True)))


def feasible_design(rules: LinearRules, designs: Designs) -> Floats | None:
    """Values of the ruled columns that obey the rules, or `None` if a brief search cannot tell.

    Raises ValueError if there are none.
    """
    from scipy.optimize import Bounds, milp

    sizes = [domain.size for domain in designs.domains]
    fields = [(one.least, one.most, 0 if one.levels else one.step) for one in designs.domains]
    least, most, step = np.repeat(np.array(fields, dtype=float), sizes, axis=0).T
    unit = np.where(step > 0, step, np.where(most > least, most - least, 1))
    A, offsets = rules.A * unit, rules.A @ least
    scales = np.where(A.any(axis=1), abs(A).max(axis=1), 1)
    limits = A / scales[:, None], (rules.lower - offsets) / scales, (rules.upper - offsets) / scales
    found = milp(
        np.zeros(len(unit)),
        integrality=(step > 0).astype(int),
        bounds=Bounds(0, np.round((most - least) / unit)),
        constraints=limits,
        options={"node_limit": _MOST_NODES},
    )
    if found.status == 2:
        raise ValueError("no design within the bounds obeys the linear rules")
    return None if found.x is None else np.clip(least + found.x * unit, least, most)


def _checked(rule: Any, designs: Designs) -> LinearRules:
    if not all(hasattr(rule, key) for key in ("A", "lb", "ub")):
        raise TypeError(
            f"linear must be a scipy.optimize.LinearConstraint or a list of them, got {rule!r}"
        )
    dense = rule.A.toarray() if hasattr(rule.A, "toarray") else rule.A
    A, names = np.atleast_2d(as_floats(dense, "the matrix of linear")), list(designs.scalars)
    if A.shape[1:] != (len(names),):
        shown = ", ".join(names if len(names) <= 8 else [*names[:4], "...", names[-1]])
        raise ValueError(
            f"linear has {A.shape[-1]} columns, but there are {len(names)} variables: {shown}"
        )
    lower, upper = (np.broadcast_to(as_floats(b, "linear"), len(A)) for b in (rule.lb, rule.ub))
    if not np.isfinite(A).all() or np.isnan([lower, upper]).any():
        raise ValueError("linear holds NaN, or an infinite weight")
    if (is_empty := (lower > upper) | (lower == np.inf) | (upper == -np.inf)).any():
        row = is_empty.argmax()
        raise ValueError(f"no value lies within row {row} of linear: {lower[row]} to {upper[row]}")
    return LinearRules(A, lower, upper)
