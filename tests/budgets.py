"""With a small budget the default is `bayes`, whose steps take a thousand times as long."""

import manyfront as mf

EVOLVING = mf.algorithms.Auto(budget=10_000)


def distinct_algorithm(name, **settings):
    """`auto` evolves, whatever the budget, since `bayes` has cases of its own."""
    return mf.algorithms.get(name, **settings | ({"budget": 10_000} if name == "auto" else {}))


def budget_for(name, usual, for_bayes=60):
    return for_bayes if name == "bayes" else usual
