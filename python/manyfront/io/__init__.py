"""Reading fronts from files."""

from ._points import Points
from ._read import read_points

__all__ = ["Points", "read_points"]
