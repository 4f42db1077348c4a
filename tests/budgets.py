"""A step of the models takes a thousand times as long as one of evolution."""

import manyfront as mf

EVOLVING = mf.algorithms.Auto(budget=10_000)


def distinct_algorithm(name, **settings):
    """`auto` gets a population for evolution, since `bayes` has cases of its own."""
    return mf.algorithms.get(name, **settings | ({"budget": 10_000} if name == "auto" else {}))


def budget_for(name, usual, for_bayes=60):
    return for_bayes if name == "bayes" else usual
