"""What a search does not keep of its solutions: their extras, and all digits of their designs."""

import itertools
from typing import Any

import numpy as np

from .._base.arrays import Floats
from ..population import Population, with_extras
from ..problems import Problem
from .encoding import Encoding

_LEAST_KEPT = 20_000


class Originals:
    """A solution is known by its proposal and its objectives.

    Memory is bounded: it forgets solutions that are neither recent nor in the population.
    """

    def __init__(self, problem: Problem, encoding: Encoding, pop_size: int) -> None:
        self._outputs, self._encoding = problem._outputs, encoding
        self._n_recent = max(_LEAST_KEPT, 20 * pop_size)
        self._found: dict[int, tuple[Any, ...]] = {}  # the design's bytes or None, and the extras
        # Without rules, a new design is what its proposal gives.
        has_inexact_rules = bool(problem._rules.names) and not encoding.is_exact
        self.wants_all = bool(self._outputs.kept) or has_inexact_rules

    @property
    def is_full(self) -> bool:
        return len(self._found) > 2 * self._n_recent

    def add(self, proposals: Floats, values: Population) -> None:
        if self._encoding.is_exact and not self._outputs.kept:
            return
        differs = (self._encoding.decisions(proposals) != values.X).any(axis=1)
        designs = (x.tobytes() if own else None for x, own in zip(values.X, differs, strict=True))
        extras = (values.extras[name].tolist() for name in self._outputs.kept)
        for key, *entry in zip(_keys(proposals, values.F), designs, *extras, strict=True):
            if entry != [None]:
                self._found[key] = tuple(entry)

    def prune(self, members: Population) -> None:
        keys = _keys(members.X, members.F * self._encoding.space.signs)
        present = {key: self._found.pop(key) for key in keys if key in self._found}
        n_old = max(len(self._found) - self._n_recent, 0)
        self._found = dict(itertools.islice(self._found.items(), n_old, None)) | present

    def for_user(self, members: Population) -> Population:
        """Solutions of the search, in the problem's own terms."""
        solutions, names = self._encoding.for_user(members), self._outputs.kept
        if not (self._found or names):
            return solutions
        unknown = (None,) * (1 + len(names))
        entries = [self._found.get(key, unknown) for key in _keys(members.X, solutions.F)]
        for x, (design, *_) in zip(solutions.X, entries, strict=True):
            if design is not None:
                x[:] = np.frombuffer(design)
        extras = {name: [entry[j] for entry in entries] for j, name in enumerate(names, 1)}
        return with_extras(solutions, extras, self._outputs.limited)


def _keys(proposals: Floats, F: Floats) -> list[int]:
    return [hash(row.tobytes()) for row in np.hstack([proposals, F]) + 0.0]
