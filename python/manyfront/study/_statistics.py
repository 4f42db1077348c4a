"""Statistical tests between algorithms."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats, Ints, as_floats
from .._base.checks import as_bool, as_float, one_of

CORRECTIONS = ("holm", "bonferroni")
_MOST_FOR_EXACT_TEST = 8  # runs; above it, SciPy's Mann-Whitney test is asymptotic


class Statistics:
    """Computes the attributes of `Comparison`, where they are documented."""

    def __init__(
        self,
        values: ArrayLike,
        problems: Sequence[tuple[str, int]],
        algorithms: Sequence[str],
        *,
        indicator: str = "value",
        maximize: bool = False,
        alpha: float = 0.05,
        correction: str = "holm",
    ) -> None:
        from scipy.stats import rankdata

        self.values = as_floats(values, "values").copy()
        self.problems, self.algorithms, self.indicator = list(problems), list(algorithms), indicator
        shape = len(self.problems), len(self.algorithms)
        if self.values.ndim != 3 or self.values.shape[:2] != shape or not self.values.size:
            raise ValueError(
                f"values must have the shape {(*shape, 'seeds')}, got {self.values.shape}"
            )
        self.maximize, self.alpha = as_bool(maximize, "maximize"), as_float(alpha, "alpha", 0, 1)
        self.correction = one_of(correction, "correction", CORRECTIONS)

        sign = -1 if maximize else 1
        losses = np.sort(sign * self.values)  # NaN last
        self.counts: Ints = (~np.isnan(losses)).sum(axis=2)

        def at(places: Ints) -> Floats:
            return sign * np.take_along_axis(losses, places[..., None], axis=2)[..., 0]

        self.best, self.worst = sign * losses[..., 0], at(self.counts - 1)
        self.median = at((self.counts - 1) // 2) / 2 + at(self.counts // 2) / 2
        # An algorithm without a run comes last, even after an infinite value.
        order = np.where(
            self.counts > 0, np.minimum(sign * self.median, np.finfo(float).max), np.inf
        )
        self.ranks: Floats = rankdata(order, axis=1)
        self.mean_ranks: Floats = self.ranks.mean(axis=0)

        tests = [_tested(rows, self.correction) for rows in losses]
        self.kruskal, self.p_values, leads = (np.array(part) for part in zip(*tests, strict=True))
        significant = (self.p_values < alpha) & (self.kruskal < alpha)[:, None, None]
        self.verdicts: Ints = np.where(significant, leads, 0)
        self.wins: Ints = (self.verdicts > 0).sum(axis=0)
        self.losses: Ints = self.wins.T.copy()
        others = 1 - np.eye(shape[1], dtype=np.int64)
        self.ties: Ints = shape[0] * others - self.wins - self.losses


def _tested(rows: Floats, correction: str) -> tuple[float, Floats, Ints]:
    """Test the algorithms on one problem.

    Returns the Kruskal-Wallis p-value, the corrected pairwise p-values, and for each pair the sign
    of the first algorithm's advantage.
    """
    from scipy.stats import kruskal, mannwhitneyu

    samples = [row[~np.isnan(row)] for row in rows]
    present = np.flatnonzero([len(sample) for sample in samples])
    p_values, leads = np.full((len(rows),) * 2, np.nan), np.zeros((len(rows),) * 2, dtype=np.int64)
    if len(present) < 2:
        return np.nan, p_values, leads
    a, b = (present[side] for side in np.triu_indices(len(present), 1))
    if rows.shape[1] > _MOST_FOR_EXACT_TEST and not np.isnan(rows).any():
        U, p = mannwhitneyu(rows[a], rows[b], axis=1)  # vectorized over all pairs
    else:
        U, p = np.transpose(
            [mannwhitneyu(samples[i], samples[j]) for i, j in zip(a, b, strict=True)]
        )
    sizes = np.array([len(sample) for sample in samples])
    p_values[a, b] = p_values[b, a] = _corrected(np.where(np.isnan(p), 1, p), correction)
    leads[a, b] = np.sign(sizes[a] * sizes[b] - 2 * U)
    differ = len(np.unique(np.concatenate(samples))) > 1
    overall = kruskal(*(samples[i] for i in present)).pvalue if differ else 1.0
    return float(overall), p_values, leads - leads.T


def _corrected(p: Floats, correction: str) -> Floats:
    if correction == "bonferroni":
        return np.minimum(p * len(p), 1)
    order, holm = np.argsort(p), np.empty(len(p))
    holm[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(holm, 1)
