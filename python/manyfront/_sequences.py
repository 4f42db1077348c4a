"""Evenly scattered points without randomness."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ._arrays import Floats


def scattered(count: int, dimension: int) -> Floats:
    """Richtmyer's sequence in the unit cube: multiples of the square roots of the primes."""
    primes = (n for n in itertools.count(2) if all(n % d for d in range(2, math.isqrt(n) + 1)))
    steps = np.sqrt(list(itertools.islice(primes, dimension)))
    return np.asarray(np.outer(np.arange(count), steps) % 1.0)
