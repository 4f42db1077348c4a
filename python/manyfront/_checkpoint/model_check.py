"""Whether a model still gives the values that were stored, by evaluating a design again."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._base.arrays import Floats
from .._execution.evaluators import Evaluator, Job
from ..population import Population
from ..problems import Problem
from ..problems._rules import RuleChecks

_MOST_DESIGNS = 3  # that are tried, since a sound model may fail now and then
_MOST_REPEATS = 8  # of a noisy model
_AGREES = 3.0  # Student's t below which a noisy model needs no further repeat
_DIFFERS = 7.9  # the t that chance exceeds once in 10,000 times, after all repeats


def telling_rows(problem: Problem, solutions: Population) -> Floats:
    """A few successful evaluations by which to check a model later, as rows of X, F, G and H.

    They have the fewest zeros among their values, and lie away from the bounds and the centre.
    There a term of a model often vanishes, and with it a change of that term.
    """
    solutions = solutions[solutions.succeeded]
    widths, table = problem.upper / 2 - problem.lower / 2, _numbers(solutions)
    shares = (solutions.X / 2 - problem.lower / 2) / np.where(widths > 0, widths, 1)
    room = 0.25 - np.abs(np.abs(shares - 0.5) - 0.25)
    order = np.lexsort([-np.log(room.clip(1e-3)).sum(axis=1), (table == 0).sum(axis=1)])
    return np.hstack([solutions.X, table])[order[:_MOST_DESIGNS]]


def model_change(problem: Problem, X: Floats, rows: Floats, evaluator: Evaluator) -> str | None:
    """How today's model differs from the one that made the designs `X` and some `telling_rows`."""
    checks = RuleChecks(problem._rules, problem._designs, problem.vectorized)
    for x in X if problem._rules.valid else ():
        if rule := checks.broken_rule(x):
            return f"the stored design {problem._designs.shown(x)} breaks the rule {rule}"
    if not (len(rows) and problem._can_evaluate()):
        return None
    designs, table = np.hsplit(rows, [problem.n_var])
    # A vectorized function may round differently in a batch of one, perhaps in single precision.
    precision = 1e-6 if problem.vectorized else 1e-9
    for x, old in zip(designs, table, strict=True):
        slack = precision * np.nan_to_num(np.abs(old) + np.median(np.abs(table), axis=0), posinf=0)
        new = _agreeing(problem, old, slack, partial(_evaluated, evaluator, x))
        if new is None:
            return None
        if len(new):
            break
    assert new is not None
    names = [*problem.objectives, *(f"g{j + 1}" for j in range(problem.n_ieq))]
    names += [f"h{j + 1}" for j in range(problem.n_eq)]
    shown = [j for j in range(len(new)) if not np.isclose(new[j], old[j], 0, slack[j])][:5]
    values = "; ".join(f"{names[j]} was {old[j]:.10g} and is {new[j]:.10g}" for j in shown)
    return f"at {problem._designs.shown(x)}, {values or 'it succeeded before and fails now'}"


def _agreeing(
    problem: Problem, old: Floats, slack: Floats, evaluate: Callable[[], Population]
) -> Floats | None:
    """`None` if the model gives the `old` values. Else its own, which are empty if it fails."""
    samples = np.empty((0, len(old)))
    for _ in range(_MOST_REPEATS if problem.noisy else 1):
        if not (new := evaluate()).succeeded.all():
            return old[:0]
        samples = np.vstack([samples, _numbers(new)[:, : len(old)]])
        count = len(samples)
        with np.errstate(invalid="ignore"):  # a constraint may be infinite
            mean, spread = samples.mean(axis=0), np.nan_to_num(samples.std(axis=0))
        error = spread * np.sqrt((count + 1) / max(count - 1, 1))  # of a further measurement
        limit = _DIFFERS if count == _MOST_REPEATS else _AGREES
        if np.isclose(mean, old, 0, slack + limit * error).all():
            return None
    return np.asarray(mean)


def _numbers(solutions: Population) -> Floats:
    return np.hstack([solutions.F, solutions.G, solutions.H])


def _evaluated(evaluator: Evaluator, x: Floats) -> Population:
    evaluator.submit(Job(x[None].copy(), np.array([-1])))
    while True:
        for _, outcome in list(evaluator.collect()):
            if outcome is not None:
                return outcome.values
