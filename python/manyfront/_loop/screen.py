"""Making proposals obey a problem's rules, and keeping designs from being evaluated twice."""

from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Bools, Floats
from .._base.bounds import in_widths
from .._base.tracebacks import warn
from .._encoding import Encoding
from ..problems import Problem, Real
from ..problems._candidates import UnusedCandidates
from ..problems._conditions import activity
from ..problems._linear import feasible_design
from ..problems._rules import RuleChecks
from .setup import Setup

_SHAKEN_GENERATIONS = 25


class Screen:
    """cpp/include/manyfront/screen.hpp says how a proposal is changed."""

    def __init__(self, problem: Problem, encoding: Encoding, setup: Setup) -> None:
        self._rules, self._space, designs = problem._rules, encoding.space, problem._designs
        self._checks = checks = RuleChecks(self._rules, designs, problem.vectorized)
        self._encoding, self._has_warned = encoding, False
        self._formulas, self._signs = problem._formulas, problem._signs
        is_nominal = self._formulas and not designs.tolerances.any()  # builds need models
        self.known_columns = list(self._formulas.columns) if self._formulas and is_nominal else []
        self.parents = sorted({one.column for one in designs.conditions})
        self._variables = designs.variables
        are_plain = (type(one) is Real and not one.step for one in self._variables.values())
        self.takes_any = not self._rules.names and all(are_plain)
        repeats = problem._is_built_in or (problem.noisy and not setup.algorithm._revises)
        repair = None if self._rules.repair is None else checks.repaired
        is_checked = self._rules.valid is not None or self._rules.known
        rules: tuple[Any, Any, Any] = (
            checks.polytope,
            repair,
            checks.is_worth_evaluating if is_checked else None,
        )
        self._unused = None
        if (listed := self._rules.candidates) is not None:
            self._unused = UnusedCandidates(listed, checks.is_allowed, repeats, setup.seed)
            rules = None, self._unused.take, None
        self.compiled = _core.Screen(encoding.compiled, *rules, repeats, setup.seed % 2**64)
        if not (problem._is_built_in or setup.algorithm._mutates_choices()):
            self.compiled.redraw_choices()
        if self._rules.linear is not None and self._unused is None:
            found = feasible_design(self._rules.linear, designs)
            if found is not None:
                self.compiled.suggest(_with_ruled(found, self._rules.linear.A, encoding, problem))

    def note(self, points: Floats, designs: Floats) -> None:
        """Take note of designs that it has not admitted itself."""
        self.compiled.note(points, designs)
        if self._unused is not None:
            self._unused.use(designs)

    def canonical(self, X: Floats) -> Floats:
        return self._encoding.points(self._encoding.decisions(X))

    def admissible(self, X: Floats) -> Floats:
        if self._unused is None:
            return self.compiled.conform(X)
        return self._encoding.points(self._unused.around(self._encoding.decisions(X)))

    def known(self, X: Floats) -> Floats:
        assert self._formulas is not None
        signs = [self._signs[j] if j < len(self._signs) else 1 for j in self.known_columns]
        return np.asarray(self._formulas.table(self._encoding.decisions(X)) * signs)

    def activity(self, X: Floats) -> Bools:
        active = activity(self._variables, self._encoding.decisions(X))
        return np.column_stack(list(active.values()))

    def shake_if_flat(self, X: Floats) -> None:
        """Help a first population out of a plane, which recombination alone would never leave."""
        bounds = self._space.bounds
        scaled = in_widths(X, bounds)[:, bounds[:, 1] > bounds[:, 0]]
        if not scaled.size:
            return
        offsets = scaled[1:300] - scaled[0]
        rank = np.linalg.matrix_rank(offsets, tol=1e-6)
        if rank < min(offsets.shape) or np.ptp(scaled, axis=0).min() < 1e-6:
            self.compiled.shake(_SHAKEN_GENERATIONS * len(X))

    def warn_of_strays(self) -> None:
        if self._checks.stray and not self._has_warned:
            self._has_warned = True
            warn(f"{self._checks.stray}; such designs are left out")

    def nothing_found(self) -> ValueError:
        cause = self._checks.stray or (
            "if designs that do are rare, give one as x0, or describe them by repair or linear"
        )
        rules = " and ".join(self._rules.names).replace("known", "the known limits")
        return ValueError(f"found no design that obeys {rules}: {cause}")


def _with_ruled(values: Floats, A: Floats, encoding: Encoding, problem: Problem) -> Floats:
    """The point of the box that has those values in the columns of A, and is central elsewhere."""
    centre = encoding.space.lower / 2 + encoding.space.upper / 2
    design = np.where(A.any(axis=0), values, encoding.decisions(centre[None]))
    return np.asarray(encoding.points(problem._designs.snapped(design))[0])
