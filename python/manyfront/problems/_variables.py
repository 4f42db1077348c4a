"""The types of decision variables. _designs.py says how arrays hold their values."""

import math
import numbers
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Any, TypeAlias

import numpy as np

from .._base.checks import as_bool, as_float, as_int, as_n_var


@dataclass(frozen=True, repr=False)
class _Kind:
    when: Mapping[str, Any] | None = field(default=None, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        if self.when is None:
            return
        if not isinstance(self.when, Mapping):
            raise TypeError(f"when must be a dict like {{'family': 'svc'}}, got {self.when!r}")
        several = list, tuple, set, frozenset, range, np.ndarray
        when = {k: tuple(v) if isinstance(v, several) else (v,) for k, v in self.when.items()}
        if not all(when.values()):
            raise ValueError(f"when has an empty list, so the variable is never active: {when}")
        object.__setattr__(self, "when", when or None)

    def __repr__(self) -> str:
        names = [one.name for one in fields(self)[1:]] + ["when"]
        names = [key for key in names if key not in ("tolerance", "when") or getattr(self, key)]
        return f"{type(self).__name__}({', '.join(f'{k}={getattr(self, k)!r}' for k in names)})"


@dataclass(frozen=True, repr=False)
class Real(_Kind):
    """A continuous decision variable. A plain `(lower, upper)` pair means the same.

    Attributes:
        lower: The least value, which must be finite.
        upper: The greatest value, which must be finite. If it equals `lower`, the variable is
            fixed.
        log: Whether to search on a logarithmic scale, so that each decade gets the same attention.
            `lower` must then be positive.
        step: If it is given, the values are `lower`, `lower + step`, and so on, up to `upper`.
        tolerance: How far the value in a build may lie from that in its design. Builds scatter
            uniformly, and stay within the bounds. A result then holds means over the builds, of
            which the problem's share `reliability` meets all limits.
        when: Makes it conditional. With `{"family": "svc"}` it is active only while the variable
            "family" is "svc". A list means any of its values, and all keys must hold. The function
            does not get an inactive variable, and tables leave its cell empty.

    Raises:
        ValueError: If `step` is not positive, `log` is set and `lower` is not positive, or
            `tolerance` is negative or more than half the range.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.Problem(lambda x: (x[0], -x[0]), [mf.Real(0.1, 0.4, step=0.1)], n_obj=2)
        >>> mf.minimize(problem, seed=1).X.tolist()
        [[0.1], [0.2], [0.3], [0.4]]
    """

    lower: float
    upper: float
    _: KW_ONLY
    log: bool = False
    step: float | None = None
    tolerance: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_scale(self)
        spread = 2 * as_float(self.tolerance, "tolerance")
        if spread and spread * (1 - 1e-9) > self.upper - self.lower:  # the range is rounded
            raise ValueError(
                f"the tolerance {self.tolerance:g} is more than half the range from {self.lower:g} "
                f"to {self.upper:g}, so no design has all its builds within the bounds"
            )


@dataclass(frozen=True, repr=False)
class Integer(_Kind):
    """A decision variable that takes whole numbers.

    If the variables have names, the problem's function gets an `int`. An integer with two values is
    searched as a `Binary` is.

    Attributes:
        lower: The least value, which is included.
        upper: The greatest value, which is included.
        log: Whether to search on a logarithmic scale, so that each decade gets the same attention.
            `lower` must then be positive.
        step: If it is given, the values are `lower`, `lower + step`, and so on, up to `upper`.
        when: The values of other variables for which this one is active, as for `Real`.

    Raises:
        ValueError: If `step` is not a positive whole number, or `log` is set and `lower` is not
            positive.

    Examples:
        >>> import manyfront as mf
        >>> variables = {"ribs": mf.Integer(0, 4, step=2)}
        >>> problem = mf.Problem(lambda x: (x["ribs"], -x["ribs"]), variables, n_obj=2)
        >>> mf.minimize(problem, seed=1).designs
        [{'ribs': 0}, {'ribs': 2}, {'ribs': 4}]
    """

    lower: float
    upper: float
    _: KW_ONLY
    log: bool = False
    step: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_scale(self)
        if self.step is not None:
            as_int(self.step, "step", 1, 2**53)


@dataclass(frozen=True, repr=False)
class Binary(_Kind):
    """A decision variable that is `False` or `True`.

    In arrays such as `Result.X` it is 0 or 1. If the variables have names, the problem's function
    gets a `bool`.

    Attributes:
        when: The values of other variables for which this one is active, as for `Real`.

    Examples:
        >>> import manyfront as mf
        >>> mf.Problem(None, {"coated": mf.Binary()}, n_obj=2).decode([[0], [1]])
        [{'coated': False}, {'coated': True}]
    """


@dataclass(frozen=True, repr=False)
class Categorical(_Kind):
    """A decision variable that takes one of several choices, which have no order.

    In arrays such as `Result.X` it is the index of the choice. If the variables have names, the
    problem's function gets the choice itself.

    Attributes:
        choices: A list or tuple of the possible values, which may be any objects.
        when: The values of other variables for which this one is active, as for `Real`.

    Raises:
        ValueError: If `choices` is empty, a string or a set.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.Problem(None, {"metal": mf.Categorical(["steel", "zinc"])}, n_obj=2)
        >>> problem.decode([[1]])
        [{'metal': 'zinc'}]
    """

    choices: Sequence[Any]

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.choices, str | set | frozenset) or not len(self.choices):
            raise ValueError(f"choices must be a list of at least one item, got {self.choices!r}")
        object.__setattr__(self, "choices", tuple(self.choices))


@dataclass(frozen=True, repr=False)
class Ordered(_Kind):
    """A decision variable that takes one of several levels in an order, such as pipe sizes.

    A search steps from a level to its neighbours. If all levels are numbers, arrays such as
    `Result.X` hold those numbers, and linear rules may weigh them. Otherwise arrays hold the index
    of the level, and the problem's function gets the level itself if the variables have names.

    Attributes:
        levels: A list of rising or falling numbers, or of any objects, such as "low" and "high".
        when: The values of other variables for which this one is active, as for `Real`.

    Raises:
        ValueError: If `levels` is empty, a string or a set, or its numbers are not in an order.

    Examples:
        >>> import manyfront as mf
        >>> variables = {"bore": mf.Ordered([6, 12, 48]), "grade": mf.Ordered(["low", "high"])}
        >>> mf.Problem(None, variables, n_obj=2).decode([[12, 1]])
        [{'bore': 12, 'grade': 'high'}]
    """

    levels: Sequence[Any]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not np.iterable(self.levels) or isinstance(self.levels, str | set | frozenset):
            raise ValueError(f"levels must be a list in their order, got {self.levels!r}")
        levels = tuple(one.item() if isinstance(one, np.generic) else one for one in self.levels)
        object.__setattr__(self, "levels", levels)
        if not levels or len(set(map(repr, levels))) < len(levels):
            raise ValueError(f"levels must be at least one, and all different, got {levels}")
        if not choices_of(self):
            steps = np.diff(np.array(levels, float))
            if not all(map(math.isfinite, levels)) or not ((steps > 0).all() or (steps < 0).all()):
                raise ValueError(f"numbers as levels must be finite, and rise or fall: {levels}")


@dataclass(frozen=True, repr=False)
class Shares(_Kind):
    """Decision variables that are not negative and have a fixed sum, such as the parts of a blend.

    The problem's function gets them as an array. In arrays such as `Result.X` and in tables, each
    share has a column, with a name like "blend.sand" or "blend.1".

    Attributes:
        parts: The names of the shares, or their number.
        total: Their sum.
        when: The values of other variables for which this one is active, as for `Real`.

    Raises:
        ValueError: If there are no parts, two have the same name, or `total` is not positive.

    Examples:
        >>> import manyfront as mf
        >>> variables = {"blend": mf.Shares(["sand", "cement", "water"], total=100)}
        >>> problem = mf.Problem(lambda x: x["blend"][:2], variables, n_obj=2, maximize=True)
        >>> result = mf.minimize(problem, max_evals=50, seed=1)
        >>> set(result.X.sum(axis=1).round(9).tolist())
        {100.0}
    """

    parts: int | Sequence[str]
    total: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "parts", _count_or_items(self.parts, "parts"))
        if not isinstance(self.parts, int):
            checked_names(self.parts, "share")
        if as_float(self.total, "total") == 0:
            raise ValueError("total must be positive, got 0")


@dataclass(frozen=True, repr=False)
class Permutation(_Kind):
    """A decision variable that is an order of items, such as a route or a sequence of jobs.

    The problem's function gets a list of the items in their order or, if only their number n is
    given, an integer array of 0 to n - 1. In arrays such as `Result.X` each place has a column,
    which holds the index of the item there. In tables those have names like "route.1".

    Attributes:
        items: A list or tuple of the items, which may be any objects, or their number.
        when: The values of other variables for which this one is active, as for `Real`.

    Raises:
        ValueError: If `items` is empty, a string or a set.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.Problem(None, {"jobs": mf.Permutation(["cut", "weld", "paint"])}, n_obj=2)
        >>> problem.decode([[1, 2, 0]])
        [{'jobs': ['weld', 'paint', 'cut']}]
    """

    items: int | Sequence[Any]

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "items", _count_or_items(self.items, "items"))


Scalar: TypeAlias = Real | Integer | Binary | Categorical | Ordered  # each has one column
Variable: TypeAlias = Scalar | Shares | Permutation
Variables: TypeAlias = Mapping[str, Variable]


def as_variable(given: object, name: str) -> Variable:
    if isinstance(given, Variable):
        return given
    pair = np.asarray(given)
    if pair.shape != (2,) or pair.dtype.kind not in "fiu":
        raise ValueError(
            f"variable {name} must be a (lower, upper) pair, or an mf.Real, mf.Integer, mf.Binary, "
            f"mf.Categorical, mf.Ordered, mf.Shares or mf.Permutation, got {given!r}"
        )
    return Real(*pair.tolist())


def choices_of(variable: Variable) -> Sequence[Any]:
    """The values that arrays hold by their index. There are none for numbers and flags."""
    if isinstance(variable, Ordered):
        is_number = (
            isinstance(x, numbers.Real) and not isinstance(x, bool) for x in variable.levels
        )
        return () if all(is_number) else variable.levels
    return variable.choices if isinstance(variable, Categorical) else ()


def is_numeric(variable: Variable | None) -> bool:
    """Whether its one column holds the value itself."""
    return isinstance(variable, Real | Integer | Ordered) and not choices_of(variable)


def is_whole(variable: Variable) -> bool:
    """Whether its columns hold only whole numbers."""
    if isinstance(variable, Ordered) and is_numeric(variable):
        return all(isinstance(one, int) for one in variable.levels)
    return not isinstance(variable, Real | Shares)


def bounds_of(variable: Scalar) -> tuple[float, float]:
    if isinstance(variable, Real | Integer):
        return variable.lower, variable.upper
    if isinstance(variable, Ordered) and is_numeric(variable):
        return min(variable.levels), max(variable.levels)
    return 0, 1 if isinstance(variable, Binary) else len(choices_of(variable)) - 1


def spans(variables: Variables) -> Iterator[tuple[str, Variable, slice]]:
    """The name, the kind and the columns of each variable."""
    end = 0
    for name, variable in variables.items():
        yield name, variable, slice(end, end := end + n_columns(variable))


def n_columns(variable: Variable) -> int:
    if not isinstance(variable, Shares | Permutation):
        return 1
    given = variable.parts if isinstance(variable, Shares) else variable.items
    return given if isinstance(given, int) else len(given)


def scalars_of(name: str, variable: Variable) -> list[tuple[str, Scalar]]:
    """The name and the kind of each of a variable's columns."""
    if not isinstance(variable, Shares | Permutation):
        return [(name, variable)]
    labels: Sequence[object] = range(1, n_columns(variable) + 1)
    kind: Scalar
    if isinstance(variable, Shares):
        kind = Real(0, variable.total, when=variable.when)
        labels = labels if isinstance(variable.parts, int) else variable.parts
    else:
        items = variable.items
        kind = Integer(0, items - 1) if isinstance(items, int) else Categorical(items)
        kind = replace(kind, when=variable.when)
    return [(f"{name}.{label}", kind) for label in labels]


def flattened(variables: Variables) -> dict[str, Scalar]:
    """The kind of each column of a design, by its name."""
    return dict(pair for name, one in variables.items() for pair in scalars_of(name, one))


def checked_names(given: Any, kind: str) -> list[str]:
    names = [] if isinstance(given, str) or not np.iterable(given) else list(given)
    if not names or not all(isinstance(name, str) and name for name in names):
        raise ValueError(f"each {kind} needs a name that is text, got {given!r}")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise ValueError(f"two {kind}s are named {name!r}")
    return names


def _check_scale(variable: Real | Integer) -> None:
    if variable.log is not False and as_bool(variable.log, "log") and not variable.lower > 0:
        raise ValueError(f"log=True needs a positive lower bound, got {variable.lower!r}")
    if variable.step is not None and as_float(variable.step, "step") == 0:
        raise ValueError("step must be positive, got 0")


def _count_or_items(given: Any, name: str) -> int | tuple[Any, ...]:
    if not np.iterable(given):
        return as_n_var(given, name)
    if isinstance(given, str | set | frozenset) or not (items := tuple(given)):
        raise ValueError(f"{name} must be a number or a list of at least one item, got {given!r}")
    return items
