"""Operators for permutations, integers and choices, with the kernels' order of draws."""

from .random import Stream


def two_places(n, stream):
    first = stream.below(n)
    return first, (first + 1 + stream.below(n - 1)) % n


def order_crossover(a, b, seed):
    first, last = sorted(two_places(len(a), Stream(seed)))
    stretch = a[first : last + 1]
    others = [item for item in b if item not in stretch]
    return others[:first] + stretch + others[first:]


def inversion(order, seed):
    first, last = sorted(two_places(len(order), Stream(seed)))
    return order[:first] + order[first : last + 1][::-1] + order[last + 1 :]


def insertion(order, seed):
    source, target = two_places(len(order), Stream(seed))
    others = order[:source] + order[source + 1 :]
    return [*others[:target], order[source], *others[target:]]


def choice_mutation(rows, n_choices, var_prob, seed):
    """With two choices, it flips bits."""
    stream, mutants = Stream(seed), [list(row) for row in rows]
    draw, passed = stream.uniform(), 0
    for x in mutants:
        for j, value in enumerate(x):
            passed += 1
            if draw >= (1 - var_prob) ** passed:
                x[j] = (value + 1 + stream.below(n_choices - 1)) % n_choices
                draw, passed = stream.uniform(), 0
    return mutants
