"""Calls with settings that a user has named."""

from __future__ import annotations

import inspect
from typing import Any

from ._checks import unknown


def call_with_settings(function: Any, name: str, /, *arguments: Any, **settings: Any) -> Any:
    require_settings(function, name, *arguments, **settings)
    return function(*arguments, **settings)


def require_settings(function: Any, name: str, /, *arguments: Any, **settings: Any) -> None:
    """Refuses a call that the function's signature does not allow."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled code may have none
        return
    accepted = signature.parameters
    if not any(one.kind is one.VAR_KEYWORD for one in accepted.values()):
        for keyword in settings.keys() - accepted.keys():
            raise TypeError(unknown(f"{name} setting", keyword, accepted))
    try:
        signature.bind(*arguments, **settings)
    except TypeError as error:
        raise TypeError(f"{name}{signature} cannot be called: {error}") from None
