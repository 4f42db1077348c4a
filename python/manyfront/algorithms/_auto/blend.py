"""Sharing a run's evaluations between models and evolution."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.arrays import Bools, Floats
from ...population import Offspring, Population
from .._base import Guide, Search
from .._bayes.search import BayesSearch, best_of
from .evolution import OPERATORS, AutoSearch

_FIRST_BRED = 150  # the serial from which evolution takes part
_SHARES = 0.15, 0.9  # the least and the most of the models, while they have the time
_MOST_DOUBT = 0.45  # of the models, up to which they are trusted to have found the right basin
_MEMORY = 0.85  # of the gains, for each search by the models


class Blend(Search):
    """The models propose each design at first, and then ever fewer. Evolution makes the others.

    Both learn from all evaluations. The models keep their full share only while their designs add
    as much hypervolume to the population as those of evolution do. Nothing depends on the budget,
    so a run is the beginning of every longer run.
    """

    def __init__(
        self, guide: BayesSearch, evolve: Callable[[Population], AutoSearch], size: int
    ) -> None:
        self._guided, self._evolve, self._size = guide, evolve, size
        self._evolution: AutoSearch | None = None
        self._revision: tuple[Population, Population, Floats | None] | None = None
        self.pending, self._n_together = guide.pending, 1
        self._n_proposed = self._n_modelled = self._n_bred = 0
        self._owed = 0.0  # children of evolution
        self._turn = 0, 0  # the designs that are left of the models' turn, and of evolution's
        # For each of the run's latest serials: that of evolution, or -1 if a model has proposed it.
        self._serials = np.full(8 * size + 1024, -1)
        self._gains, self._counts = np.zeros(2), np.zeros(2)  # of the models, and of evolution
        self._news: list[tuple[Bools, Floats]] = []  # whether each was bred, and its gain

    @property
    def population(self) -> Population:  # type: ignore[override]
        if self._evolution is None or self._guided.algorithm.keep_front:
            return self._guided.population
        return self._evolution.population

    def propose(self, count: int) -> Floats:
        parts: list[Floats] = []
        left = count
        while left:
            n_modelled, n_bred = self._turn = self._next_turn()
            size = min(n_modelled or n_bred, left)
            places = np.arange(self._n_proposed, self._n_proposed + size) % len(self._serials)
            if n_modelled or self._evolution is None:
                self._guided.pending = np.concatenate([self.pending, *parts])
                if len(self._guided._queue) < n_modelled:
                    self._guided._plan(n_modelled, self._n_proposed)
                parts.append(self._guided.propose(size))
                self._serials[places], self._turn = -1, (n_modelled - size, n_bred)
                self._n_modelled += size
            else:
                self._evolution._next_plan = min(n_bred, self._size)
                parts.append(self._evolution.propose(size))
                self._serials[places] = np.arange(self._n_bred, self._n_bred + size)
                self._turn, self._n_bred = (0, n_bred - size), self._n_bred + size
            self._n_proposed, left = self._n_proposed + size, left - size
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def accept(self, offspring: Offspring) -> None:
        self._guided.accept(offspring)
        if self._evolution is not None:
            own = self._serials[offspring.serials % len(self._serials)]
            own[offspring.serials < 0] = -1
            self._evolution.accept(replace(offspring, serials=own))
            self._news.append((own >= 0, self._evolution._latest_gains()))

    def reject(self, X: Floats) -> None:
        self._guided.reject(X)
        if self._evolution is not None:
            self._evolution.reject(X)

    def stats(self) -> dict[str, Any]:
        children = self._evolution.stats()["children"] if self._evolution else {}
        return {"children": dict.fromkeys(OPERATORS, 0) | children | {"bayes": self._n_modelled}}

    def _next_turn(self) -> tuple[int, int]:
        """The designs that the models propose next, and the children that follow them."""
        if any(self._turn):
            return self._turn
        n, data, together = self._n_proposed, self._guided.evaluated, self._n_together
        n_modelled = self._guided._size_of_plan(n, together)
        if self._evolution is None and n >= _FIRST_BRED and len(data) >= min(self._size, n // 2):
            self._evolution = self._evolve(best_of(data, self._size))
            if self._guided._doubt > _MOST_DOUBT:
                self._evolution._distrust()
            if self._revision is not None:
                self._evolution._revise(*self._revision)
        if self._evolution is None:
            return n_modelled, 0
        if self._news:
            is_bred, gains = map(np.concatenate, zip(*self._news, strict=True))
            self._gains, self._news = self._gains + np.bincount(is_bred, gains, 2), []
        # Gains that are too small to tell apart leave the models their share.
        rates = self._gains / (self._counts + 1e-9) + 1 / n**2
        share = min(max(2 * rates[0] / rates.sum(), _SHARES[0]), _SHARES[1])
        self._owed += max(self._guided._spacing(n) - n_modelled, n_modelled * (1 / share - 1))
        is_due = bool(self._owed >= min(n / 25, self._size / 2))
        n_bred = int(self._owed) // together * together * is_due
        self._owed -= n_bred
        self._gains *= _MEMORY
        self._counts = self._counts * _MEMORY + [n_modelled, n_bred]
        return n_modelled, n_bred

    def _summary(self) -> tuple[float, Floats]:
        return (self._evolution or self._guided)._summary()

    def _guide(self) -> Guide:
        return self

    def _n_ready(self) -> int:
        self._turn = self._next_turn()
        n_planned = len(self._evolution._queue) if self._evolution else 0
        return self._turn[0] or min(self._turn[1], n_planned or self._size)

    def _revise(self, measured: Population, estimated: Population, errors: Floats | None) -> None:
        self._guided._revise(measured, estimated, errors)
        self._revision = measured, estimated, errors
        if self._evolution is not None:
            self._evolution._revise(*self._revision)

    def _hint(self, X: Floats, offsets: Floats, outputs: Floats) -> None:
        self._guided._hint(X, offsets, outputs)

    def _skip(self, count: int) -> None:
        places = np.arange(self._n_proposed, self._n_proposed + count) % len(self._serials)
        self._serials[places], self._n_proposed = -1, self._n_proposed + count
        self._guided._skip(count)
