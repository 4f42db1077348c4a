"""Manyfront inside other frameworks. Importing this module needs the extra `optuna`."""

from .._base.extras import import_extra

import_extra("optuna", "manyfront.integrations")

from ._optuna import OptunaSampler  # noqa: E402

__all__ = ["OptunaSampler"]
