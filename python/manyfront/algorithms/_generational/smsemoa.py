"""SMS-EMOA: Beume, Naujoks and Emmerich, European Journal of Operational Research 181(3), 2007."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Bools, Floats, Ints, in_unit_box
from ..._base.checks import as_float, as_int
from ...sampling import RandomStream
from ...selection import Levels, RayVolume, cube_rays, thin_by_hypervolume
from .._base import SteadyStateAlgorithm
from .._variation import GeneticAlgorithm
from .elitist import SortingSearch


class SMSEMOASearch(SortingSearch["SMSEMOA"]):
    """The steps of SMS-EMOA (Beume, Naujoks and Emmerich 2007, Algorithms 1 and 2).

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.SMSEMOA(pop_size=10)
        >>> search = mf.algorithms.SMSEMOASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def truncation(self, F: Floats, levels: Levels, count: int) -> Ints:
        """Algorithm 2: thin `levels.last` to `count` rows of `F`, by the least contribution."""
        settings = self.algorithm.margin, self.algorithm.exact_up_to
        return levels.last[most_contributing(F[levels.last], count, self.random, *settings)]

    def beats(self, a: Ints, b: Ints) -> Bools:
        """Whether `a` lies in a better level than `b`."""
        return np.asarray(self.ranks[a] < self.ranks[b])


def most_contributing(
    F: Floats, count: int, random: RandomStream, margin: float = 1.0, exact_up_to: int = 6
) -> Ints:
    """The rows that stay if the least contributor is removed, again and again."""
    if not count:
        return np.arange(0)
    (n, m), Z, ref = F.shape, in_unit_box(F), 1 + margin
    if m <= exact_up_to:
        return thin_by_hypervolume(Z, ref, count)
    volume = RayVolume(cube_rays(m, max(8192, 16 * n), random), n, power=m)
    volume.assign(1 - Z / ref)
    removed = np.zeros(n)
    for _ in range(n - count):
        least = int((volume.contributions() + removed).argmin())
        volume.remove(least)
        removed[least] = np.inf
    return np.flatnonzero(removed == 0)


@dataclass(frozen=True, kw_only=True, eq=False)
class SMSEMOA(GeneticAlgorithm, SteadyStateAlgorithm):
    """SMS-EMOA: selection by non-domination level, and then by hypervolume contribution.

    The solution of the last level that contributes least is removed, one at a time (Beume, Naujoks
    and Emmerich 2007). Parents win binary tournaments by level. Its steps are those of
    `SMSEMOASearch`.

    Args:
        batch_size: How many children are proposed before any of them is accepted. The default is a
            whole generation, which takes less time. The published algorithm uses 1.
        margin: How far the reference point lies past the worst values of the last level, in units
            of that level's range.
        exact_up_to: The most objectives for which contributions are exact. With more, they are
            estimated along rays, since the exact ones take exponential time.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.SMSEMOA(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "sms-emoa"
    search_type = SMSEMOASearch
    _prefers_batches = True

    margin: float = 1.0
    exact_up_to: int = 6

    def __post_init__(self) -> None:
        super().__post_init__()
        as_float(self.margin, "margin", 1e-6, 1e6)
        self._set("exact_up_to", as_int(self.exact_up_to, "exact_up_to"))
