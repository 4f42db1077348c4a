"""Variation operators: immutable settings for algorithms, which can also be called on arrays.

Children stay within the bounds, and a variable with equal bounds keeps its value.

If an operator gets an algorithm's `Space` in place of bounds, it treats each variable by its kind.
A crossover rounds integers, takes each binary or categorical value from either of the first two
parents, and uses `order_crossover` on half of the permutations. A mutation moves an integer by at
least one step, flips a bit, takes another choice, and uses `inversion` or `insertion`.
"""

from ._orders import insertion, inversion, order_crossover
from ._real import (
    PCX,
    SBX,
    DifferentialEvolution,
    PolynomialMutation,
    differential_step,
    multiscale_mutation,
)
from ._variation import Variation

__all__ = ["PCX", "SBX", "DifferentialEvolution", "PolynomialMutation"]
__all__ += ["Variation", "differential_step", "multiscale_mutation"]
__all__ += ["order_crossover", "inversion", "insertion"]
