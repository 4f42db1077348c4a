"""A table's evaluations, by design and by output."""

from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Ints
from ...problems import Problem
from ..fronts import as_keys
from ..table import Table


class Measurements(NamedTuple):
    """A row for each distinct design, and a column for each of `Outputs.numeric`.

    Attributes:
        places: The first row of each design in the table, in rising order.
        counts: The number of its evaluations.
        weights: The sum of their weights. One with a stated error weighs 1 over its square.
        squares: The weighted sum of their squared gaps from the mean.
    """

    places: Ints
    counts: Ints
    weights: Floats
    means: Floats
    squares: Floats


def measured(problem: Problem, table: Table, places: Ints) -> Measurements:
    """Those of some finished rows, without the failures."""
    places, outputs = places[table.succeeded(places)], problem._outputs
    _, firsts, groups = np.unique(as_keys(table.X[places]), True, True)
    order = np.argsort(firsts)
    firsts, groups = firsts[order], np.argsort(order)[groups]
    values = outputs.numbers_in(table.values[places])
    weights = np.ones(values.shape)
    for j, name in outputs.errors.items() if problem.noisy else ():
        if (errors := table.kept[name][places].astype(float)[:, None]).size and (errors > 0).any():
            stated = errors[errors > 0]  # a missing one counts as the greatest
            weights[:, [j]] = (
                np.nan_to_num(errors, nan=stated.max()).clip(1e-6 * stated.min()) ** -2
            )

    def sums(columns: Floats) -> Floats:
        return np.column_stack([np.bincount(groups, one, len(firsts)) for one in columns.T])

    offsets, totals = values - values[firsts][groups], sums(weights)
    offsets[np.abs(offsets) <= 1e-12 * np.abs(values)] = 0  # such repeats differ only by rounding
    shifts = sums(weights * offsets) / totals
    squares = sums(weights * (offsets - shifts[groups]) ** 2)
    counts = np.bincount(groups, minlength=len(firsts))
    return Measurements(places[firsts], counts, totals, values[firsts] + shifts, squares)
