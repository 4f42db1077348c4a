"""What is fixed when a run begins."""

from __future__ import annotations

from dataclasses import dataclass

from .. import algorithms
from .._base.arrays import Floats
from .._base.capacity import require_room
from .._base.checks import as_bool
from .._base.seeds import Seed, to_seed
from ..algorithms import Algorithm, SteadyStateAlgorithm
from ..population import Population
from ..problems import Benchmark, Problem
from .encoding import Encoding
from .start_points import Start, start_points

DEFAULT_ALGORITHM = "auto"


@dataclass(frozen=True, eq=False)
class Setup:
    """`x0` are start points to evaluate, and `known` those that come with their values.

    Runs that release 0.1.0 began are not `tailored`: their operators take all variables for reals.
    """

    algorithm: Algorithm
    seed: int
    batch_size: int
    x0: Floats
    known: Population
    archive: bool = False
    log: bool = False
    stagnation: bool = False
    tailored: bool = True

    def is_tailored(self, problem: Problem) -> bool:
        return self.tailored and not problem._is_built_in

    @staticmethod
    def checked(
        problem: Problem,
        algorithm: Algorithm | str | None,
        seed: Seed,
        x0: Start,
        archive: bool,
        log: bool,
        parallel: bool = False,
        stagnation: bool = False,
    ) -> Setup:
        settings = as_algorithm(algorithm)._for_objectives(problem.objectives)
        batch_size = usual_batch_size(settings, problem, parallel)
        keeps = as_bool(archive, "archive"), as_bool(log, "log")
        start = start_points(problem, x0)
        return Setup(settings, to_seed(seed), batch_size, *start, *keeps, stagnation)


def usual_batch_size(algorithm: Algorithm, problem: Problem, parallel: bool) -> int:
    pop_size = algorithm.population_size(Encoding(problem, tailored=False).space)
    require_room(pop_size, problem.n_var + sum(problem._shapes), "solutions")
    if not isinstance(algorithm, SteadyStateAlgorithm):
        return pop_size
    in_batches = parallel or (problem.vectorized and not isinstance(problem, Benchmark))
    return algorithm.batch_size or (pop_size if in_batches or algorithm._prefers_batches else 1)


def as_algorithm(algorithm: Algorithm | str | None) -> Algorithm:
    if algorithm is None or isinstance(algorithm, str):
        return algorithms.get(DEFAULT_ALGORITHM if algorithm is None else algorithm)
    if not isinstance(algorithm, Algorithm):
        raise TypeError(
            f"algorithm must be a name or settings like mf.algorithms.MOEADD(), got {algorithm!r}"
        )
    return algorithm
