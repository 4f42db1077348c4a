"""Seeds. No code here or elsewhere touches a global random state."""

import os
from typing import TypeAlias

import numpy as np

from .checks import as_int

# A string, because naming numpy.random would import it.
Seed: TypeAlias = "int | np.random.Generator | None"


def to_seed(seed: Seed) -> int:
    """A 64-bit seed: the number given, the next one of a generator, or a fresh one."""
    if seed is None:
        return int.from_bytes(os.urandom(4))  # short enough to type in again
    if not isinstance(seed, int) and isinstance(seed, np.random.Generator):
        return int(seed.bit_generator.random_raw())
    return as_int(seed, "seed", 0, 2**64 - 1)
