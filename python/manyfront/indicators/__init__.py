"""Numbers that say how good a front is."""

from ._distances import gd, igd, igd_plus
from ._hypervolume import Estimate, hypervolume, hypervolume_estimate

__all__ = ["Estimate", "gd", "hypervolume", "hypervolume_estimate", "igd", "igd_plus"]
