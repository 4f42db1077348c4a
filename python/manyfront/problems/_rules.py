"""The rules that a design obeys before it is evaluated."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._base.checks import is_list
from ._candidates import Candidates
from ._designs import Designs
from ._formulas import Formulas
from ._linear import LinearRules
from ._rounding import roundings
from ._variables import Real

_GIVEN_TOLERANCE = 1e-9  # for linear rules, in designs that were not made to fit them


class Rules(NamedTuple):
    linear: LinearRules | None = None
    repair: Callable[[Any], Any] | None = None
    valid: Callable[[Any], Any] | None = None
    known: Formulas | None = None  # if they have limits
    candidates: Candidates | None = None

    @property
    def names(self) -> list[str]:
        return [name for name, rule in self._asdict().items() if rule is not None]


class RuleChecks:
    """Applies the rules to rows of numbers. The user's functions get what the model gets.

    Attributes:
        stray: Why the last repaired design that was left out was no design; empty if none was.
    """

    def __init__(self, rules: Rules, designs: Designs, vectorized: bool) -> None:
        self._rules, self._designs, self._vectorized = rules, designs, vectorized
        self._argument_for = _core.DesignMaker(designs.form if rules.names else None)
        self.polytope = None if rules.linear is None else _core.Polytope(*rules.linear)
        self._lower, self._upper = designs.bounds.T
        self._slack = 1e-9 * (self._upper - self._lower)
        self.stray = ""

    def repaired(self, x: Floats) -> Floats | None:
        """`None` if the repair gives no design, as when it divides by zero or leaves the bounds."""
        if self._rules.repair is None:
            return x
        returned = self._called("repair", x)
        try:
            if returned is None:
                raise ValueError("got None")
            row = self._designs.row_of(_only_design(returned) if self._vectorized else returned)
        except (ValueError, TypeError) as error:
            raise ValueError(f"repair must return a design like its argument: {error}") from None
        inside = np.minimum(np.maximum(row, self._lower), self._upper)
        if not self._designs.compound and (row == inside).all():  # the usual case, quickly
            return self._designs.snapped(inside[None]).ravel()
        if np.isnan(row).any():
            return None
        row = np.where(abs(row - inside) <= self._slack, inside, row)
        try:
            return self._designs.snapped(self._designs.checked(row, "what repair returned")).ravel()
        except ValueError as error:
            self.stray = str(error).replace("row 0 of ", "")
            return None

    def is_valid(self, x: Floats) -> bool:
        answer = True if self._rules.valid is None else self._called("valid", x)
        if answer is True or answer is False:
            return answer
        if np.size(answer) != 1 or np.asarray(answer).dtype.kind not in "bi":
            raise TypeError(f"valid must return True or False, got {answer!r}")
        return bool(np.asarray(answer).item())

    def is_worth_evaluating(self, x: Floats) -> bool:
        return self.is_valid(x) and (not self._rules.known or self._rules.known.meets_limits(x))

    def is_allowed(self, x: Floats) -> bool:
        is_linear = self.polytope is None or self.broken_but_for_rounding(x) != "linear"
        return is_linear and self.is_worth_evaluating(x)

    def broken_rule(self, x: Floats) -> str | None:
        """The name of a rule that a design breaks as it stands. A known limit is no rule."""
        if self.polytope is not None and not self.polytope.contains(x, _GIVEN_TOLERANCE):
            return "linear"
        return None if self.is_valid(x) else "valid"

    def broken_but_for_rounding(self, x: Floats) -> str | None:
        """As `broken_rule`, unless a design of which `x` may be the rounding obeys the rule."""
        if (rule := self.broken_rule(x)) is None:
            return None
        reach = np.minimum(roundings(self._designs, x), 0.01 * self._designs.widths).clip(max=0.5)
        reach *= [isinstance(one, Real) and not one.step for one in self._designs.scalars.values()]
        if (linear := self._rules.linear) is not None and rule == "linear":
            sums, slack = linear.A @ x, 0.999 * np.abs(linear.A) @ reach + _GIVEN_TOLERANCE
            if ((sums < linear.lower - slack) | (sums > linear.upper + slack)).any():
                return rule
        steps = np.random.default_rng(0).choice([-1, 1], (16, len(x))) * reach
        nearby = [x, *(x + steps).clip(self._lower, self._upper)]
        return None if any(map(self.is_valid, nearby)) else "valid"

    def _called(self, name: str, x: Floats) -> Any:
        argument = self._designs.batch(x[None]) if self._vectorized else self._argument_for(x)
        try:
            return getattr(self._rules, name)(argument)
        except Exception as error:
            error.add_note(f"while {name} had x = {self._designs.shown(x)}")
            raise


def _only_design(batch: Any) -> Any:
    if isinstance(batch, Mapping):
        return {name: _only_design(column) for name, column in batch.items()}
    if not is_list(batch):
        return batch
    if len(batch) != 1:
        raise ValueError(f"expected a batch of one design, got {len(batch)} rows")
    return batch[0]
