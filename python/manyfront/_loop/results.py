"""The result of a run, from its state."""

import warnings

from ..errors import InfeasibleWarning
from ..population import Population
from ..result import Result
from .archives import best_front
from .state import RunState


def result_of(state: RunState, stopped_by: str | None) -> Result:
    if not state.has_result():
        if state.n_evals:
            raise state.failures.error(state.n_evals)
        raise RuntimeError("there is no result yet: nothing has been evaluated")
    held = [values for batch in state.open for values in batch.held()]
    population, problem, encoding = state.population(), state.problem, state.encoding
    latest = Population.joined([population[:0], *state.unaccepted, *held])
    solutions = population + latest[latest.succeeded]
    front = best_front(solutions, problem.maximize)
    if not front.feasible.all():
        message = "no feasible solution was found; the result holds the least infeasible"
        warnings.warn(message, InfeasibleWarning, stacklevel=3)
    progress = max(state.completed, 0), state.n_evals, state.seconds
    population = population if state.started else solutions
    minimised = encoding.for_algorithm(population.X, population)
    return Result(
        front=front,
        population=population,
        archive=state.archive.read(held) if state.archive else None,
        log=state.log.with_reasons(held) if state.log else None,
        variables=problem.variables,
        objectives=problem.objectives,
        maximize=problem.maximize,
        constraints=problem.constraints,
        algorithm=state.algorithm.name,
        seed=state.setup.seed,
        n_evals=state.n_evals,
        failures=state.failures.by_reason,
        generations=progress[0],
        seconds=state.seconds,
        stopped_by=stopped_by,
        history=state.history.ending_with(progress, minimised, encoding.space.signs),
        stats=state.search.stats(),
    )
