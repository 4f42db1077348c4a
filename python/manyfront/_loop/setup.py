"""What is fixed when a run begins."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, field
from typing import Any

from .. import algorithms
from .._base.arrays import Floats
from .._base.capacity import require_room
from .._base.checks import as_bool
from .._base.seeds import Seed, to_seed
from .._encoding import Encoding
from ..algorithms import Algorithm, SteadyStateAlgorithm
from ..problems import Benchmark, Problem

DEFAULT_ALGORITHM = "auto"


@dataclass(frozen=True, eq=False)
class Setup:
    """`x0` are the start points that come without their values.

    `algorithm` is as the user gave it, and `choices` are the settings that the run has filled in.
    `guided_batch_size` takes the place of `batch_size` while a search proposes by models.
    """

    algorithm: Algorithm
    seed: int
    batch_size: int
    x0: Floats
    archive: bool | None = None
    log: bool | None = None
    stagnation: bool = False
    choices: dict[str, Any] = field(default_factory=dict)
    guided_batch_size: int = 1

    @property
    def chosen_algorithm(self) -> Algorithm:
        return self.algorithm._with_choices(self.choices)

    def is_asked_singly(self, problem: Problem) -> bool:
        """Whether `ask` gives one design at a time, though the run's batches are larger."""
        algorithm = self.algorithm
        is_default = isinstance(algorithm, algorithms.Auto) and algorithm.batch_size is None
        return is_default and not _wants_batches(problem)

    def with_batches(self, problem: Problem, slots: int) -> Setup:
        """For a run whose workers evaluate so many designs at once, or 0 if it has none."""
        algorithm, space = self.chosen_algorithm, Encoding(problem).space
        size = guided = algorithm.population_size(space)
        require_room(size, problem.n_var + sum(problem._shapes), "solutions")
        if isinstance(algorithm, SteadyStateAlgorithm):
            in_batches = slots or _wants_batches(problem)
            usual = max(algorithms.Bayes().population_size(space), slots) if in_batches else 1
            guided = algorithm.batch_size or min(usual, size)
            size = algorithm.batch_size or (size if in_batches or algorithm._prefers_batches else 1)
        return dataclasses.replace(self, batch_size=size, guided_batch_size=guided)

    @staticmethod
    def checked(
        problem: Problem,
        algorithm: Algorithm | str | None,
        seed: Seed,
        x0: Floats,
        archive: bool | None,
        log: bool | None,
        *,
        slots: int = 0,
        budget: int | None = None,
        stagnation: bool = False,
    ) -> Setup:
        settings = as_algorithm(algorithm)._for_objectives(problem.objectives)
        choices = settings._choices(Encoding(problem).space, budget, slots)
        archive = None if archive is None else as_bool(archive, "archive")
        log = None if log is None else as_bool(log, "log")
        setup = Setup(settings, to_seed(seed), 1, x0, archive, log, stagnation, choices)
        return setup.with_batches(problem, slots)


def _wants_batches(problem: Problem) -> bool:
    return problem.vectorized and not isinstance(problem, Benchmark)


def as_algorithm(algorithm: Algorithm | str | None) -> Algorithm:
    if algorithm is None or isinstance(algorithm, str):
        return algorithms.get(DEFAULT_ALGORITHM if algorithm is None else algorithm)
    if not isinstance(algorithm, Algorithm):
        raise TypeError(
            f"algorithm must be a name or settings like mf.algorithms.MOEADD(), got {algorithm!r}"
        )
    return algorithm
