"""Variables as data that JSON can store."""

import math
from typing import Any, get_args

import numpy as np

from ._variables import Categorical, Integer, Permutation, Real, Shares, Variable, Variables


def describe(variables: Variables) -> list[list[Any]]:
    """A list of each variable's name, kind and arguments, and a dict if it has keywords.

    A choice or an item that is neither text nor a number is stored as its name, repr or type.
    """
    return [[name, type(one).__name__, *_arguments(one)] for name, one in variables.items()]


def rebuild(description: list[list[Any]]) -> dict[str, Variable]:
    kinds = {kind.__name__: kind for kind in get_args(Variable)}
    variables = {}
    for name, kind, *arguments in description:
        keywords = arguments.pop() if arguments and isinstance(arguments[-1], dict) else {}
        variables[name] = kinds[kind](*arguments, **keywords)
    return variables


def _arguments(variable: Variable) -> list[Any]:
    if isinstance(variable, Real | Integer):
        scale = {"log": _plain(variable.log), "step": _plain(variable.step)}
        return [float(variable.lower), float(variable.upper), *[scale] * any(scale.values())]
    if isinstance(variable, Categorical):
        return [_listed(variable.choices)]
    if isinstance(variable, Shares):
        return [_listed(variable.parts), float(variable.total)]
    return [_listed(variable.items)] if isinstance(variable, Permutation) else []


def _listed(items: Any) -> Any:
    return items if isinstance(items, int) else list(map(_plain, items))


def _plain(choice: Any) -> Any:
    choice = choice.item() if isinstance(choice, np.generic) else choice
    if isinstance(choice, float) and not math.isfinite(choice):
        return str(choice)
    if choice is None or isinstance(choice, str | int | float):
        return choice
    text = getattr(choice, "__name__", None) or repr(choice)
    return type(choice).__name__ if " at 0x" in text else text
