"""The translation between a user's problem and the space that algorithms search."""

from __future__ import annotations

import numpy as np

from .._arrays import Floats, frozen
from ..algorithms import Space
from ..population import Population
from ..problems import Problem


class Encoding:
    """Algorithms minimise over real variables. An integer variable is a real one that reaches half
    a unit past its first and last value, and is rounded only for evaluation, so that small steps
    can add up."""

    def __init__(self, problem: Problem) -> None:
        self._integer = problem.integer
        self._least = np.ceil(problem.lower[self._integer])
        self._most = np.floor(problem.upper[self._integer])
        self._flips = bool(problem.maximize.any())
        self._unordered = problem._unordered()
        bounds = problem.bounds.copy()
        bounds[self._integer] = np.column_stack([self._least - 0.5, self._most + 0.5])
        self.space = Space(frozen(bounds), frozen(np.where(problem.maximize, -1.0, 1.0)))

    def decisions(self, proposals: Floats) -> Floats:
        """The user's decisions for an algorithm's, in a new array."""
        X = proposals.copy()
        if len(self._integer):
            rounded = np.rint(X[:, self._integer])
            X[:, self._integer] = np.clip(rounded, self._least, self._most) + 0.0  # no -0
        return X

    def with_new_choices(self, proposals: Floats, rng: np.random.Generator) -> Floats:
        """Small steps reach only a choice's neighbours in the list, so some are drawn anew."""
        if not len(self._unordered):
            return proposals
        own, proposals = self._unordered, proposals.copy()
        drawn = rng.random((len(proposals), len(own))) < min(1 / self.space.n_var, 0.1)
        fresh = self.space.sample(len(proposals), rng)
        proposals[:, own] = np.where(drawn, fresh[:, own], proposals[:, own])
        return proposals

    def for_algorithm(self, proposals: Floats, evaluated: Population) -> Population:
        return self._with(proposals, evaluated)

    def for_user(self, population: Population) -> Population:
        return self._with(self.decisions(population.X), population)

    def objectives(self, F: Floats) -> Floats:
        """Changes signs in either direction."""
        return F * self.space.signs if self._flips else F

    def _with(self, X: Floats, values: Population) -> Population:
        return Population(X, self.objectives(values.F), values.G, values.H, values.cv)
