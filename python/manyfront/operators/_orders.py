"""Crossover and mutations for permutations."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Ints, as_floats
from ..sampling import RandomSource, compiled_stream


def order_crossover(a: ArrayLike, b: ArrayLike, seed: RandomSource = None) -> Ints:
    """Linear order crossover of two permutations (Falkenauer and Bouffouix 1991).

    A random stretch of `a` stays in its place. The other items fill the other places from the left,
    in the order that they have in `b`.

    Args:
        a: The first parent, which holds each of 0 to n - 1 once.
        b: The second parent.
        seed: A number, a NumPy generator or a `RandomStream`.

    Returns:
        The child.

    Raises:
        ValueError: If a parent is no permutation, or their lengths differ.

    Examples:
        >>> import manyfront as mf
        >>> sorted(mf.operators.order_crossover([0, 1, 2, 3], [3, 2, 1, 0], seed=0).tolist())
        [0, 1, 2, 3]
    """
    first, second = _as_order(a, "a"), _as_order(b, "b")
    if len(first) != len(second):
        raise ValueError(f"a has {len(first)} items, but b has {len(second)}")
    return _core.order_crossover(first, second, compiled_stream(seed))


def inversion(order: ArrayLike, seed: RandomSource = None) -> Ints:
    """Reverse a random stretch of a permutation. In a tour, that replaces two edges.

    Args:
        order: Each of 0 to n - 1 once. It is not modified.
        seed: A number, a NumPy generator or a `RandomStream`.

    Returns:
        The mutated copy.

    Raises:
        ValueError: If `order` is no permutation.

    Examples:
        >>> import manyfront as mf
        >>> mf.operators.inversion([0, 1]).tolist()
        [1, 0]
    """
    return _core.mutate_order(_as_order(order, "order"), True, compiled_stream(seed))


def insertion(order: ArrayLike, seed: RandomSource = None) -> Ints:
    """Move a random item of a permutation to another place. The others keep their order.

    Args:
        order: Each of 0 to n - 1 once. It is not modified.
        seed: A number, a NumPy generator or a `RandomStream`.

    Returns:
        The mutated copy.

    Raises:
        ValueError: If `order` is no permutation.

    Examples:
        >>> import manyfront as mf
        >>> mf.operators.insertion([0, 1]).tolist()
        [1, 0]
    """
    return _core.mutate_order(_as_order(order, "order"), False, compiled_stream(seed))


def _as_order(given: ArrayLike, name: str) -> Ints:
    values = as_floats(given, name)
    if values.ndim != 1 or not np.array_equal(np.sort(values), np.arange(len(values))):
        raise ValueError(f"{name} must hold each of 0 to n - 1 once, got {values}")
    return values.astype(np.int64)
