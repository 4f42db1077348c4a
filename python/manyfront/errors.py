"""The exceptions and warnings of a run."""


class EvaluationFailed(Exception):
    """The exception that a problem's function raises to mark one evaluation as failed.

    The run continues, and the algorithm never sees that design. The evaluation counts against the
    budget, and `Result.failures` counts it under the exception's message.

    Examples:
        >>> import manyfront as mf
        >>> def model(x):
        ...     if x[0] > 0.9:
        ...         raise mf.EvaluationFailed("the solver diverged")
        ...     return x[0], 1 - x[0]
        >>> result = mf.minimize(mf.Problem(model, [(0, 1)], n_obj=2), max_evals=50, seed=1)
        >>> list(result.failures)
        ['the solver diverged']
    """


class EvaluationError(RuntimeError):
    """The error that ends a run whose evaluations keep failing. Its message gives the reasons.

    A run stops if its first 30 evaluations all fail. NaN can mean that valid designs are rare, so a
    run that gets NaN stops later: after one population or 100 evaluations, whichever is more. Once
    an evaluation has succeeded, it takes five populations or 200 failures in a row, whichever is
    more.

    The error is also raised if workers cannot load the problem, or an executor breaks down.

    Examples:
        >>> import manyfront as mf
        >>> def model(x):
        ...     raise mf.EvaluationFailed("no licence")
        >>> try:
        ...     mf.minimize(mf.Problem(model, [(0, 1)], n_obj=2), seed=1)
        ... except mf.EvaluationError as error:
        ...     print(error)
        all 30 evaluations failed: no licence (30)
    """


class ConstraintWarning(UserWarning):
    """A category of warnings that filters may name. Manyfront issues none of them.

    A function that returns True or False as a constraint raises `ValueError`.

    Examples:
        >>> import manyfront as mf
        >>> issubclass(mf.ConstraintWarning, UserWarning)
        True
    """


class InfeasibleWarning(UserWarning):
    """The warning that a run has found no solution that meets the constraints.

    The result then holds the solutions with the least constraint violation, and `Result.feasible`
    is false.

    Examples:
        >>> import manyfront as mf
        >>> import warnings
        >>> problem = mf.Problem(lambda x: ([x[0], -x[0]], 2 - x[0]), [(0, 1)], n_obj=2, n_ieq=1)
        >>> with warnings.catch_warnings(action="ignore", category=mf.InfeasibleWarning):
        ...     mf.minimize(problem, max_evals=50, seed=1).feasible
        False
    """


class LabelWarning(UserWarning):
    """A note on how a table was read, such as that its columns were taken by position.

    Examples:
        >>> import manyfront as mf
        >>> import warnings
        >>> problem = mf.Problem(sum, [(0, 9), (0, 9)], n_obj=1)
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     problem.encode({"w": 2, "h": 3}).tolist()
        [[2.0, 3.0]]
        >>> caught[0].category is mf.LabelWarning
        True
    """


class CheckpointWarning(UserWarning):
    """The warning that a study's folder has runs which another release of Manyfront has made.

    They count in its tables. No run of this release joins them under the same label.

    Examples:
        >>> import manyfront as mf
        >>> issubclass(mf.CheckpointWarning, UserWarning)
        True
    """
