"""RM-MEDA: Zhang, Zhou and Jin, IEEE Transactions on Evolutionary Computation 12(1), 2008."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_bool, as_float, as_int, one_of
from ...models import LocalPCA, local_pca
from ...population import Population
from .._base import Algorithm
from .._generational.random_search import SamplingSearch

_RANDOM_START_SHARE = 1 / 3


class RMMEDASearch(SamplingSearch["RMMEDA"]):
    """The steps of RM-MEDA (Zhang, Zhou and Jin 2008, section III). `survival` is its step 4.

    The steps see only the variables that are not fixed, measured from their lower bounds.

    Attributes:
        reach: The upper bounds of those variables.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RMMEDA(pop_size=10)
        >>> search = mf.algorithms.RMMEDASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Step 0: keep the first `population`, and choose the size of the model."""
        self.population, settings, space = population, self.algorithm, self.space
        widths, size = space.upper - space.lower, len(population)
        self.free = np.flatnonzero(widths) if widths.any() else np.arange(1)
        self.lower = space.lower[self.free]
        self.unit = np.where(widths > 0, widths if settings.scale_variables else 1, 1)[self.free]
        self.reach = widths[self.free] / self.unit
        self.n_components = min(space.n_obj - 1, len(self.free))
        most = min(5 if size > 50 else 3, size // (self.n_components + 2))
        self.n_clusters = settings.n_clusters or max(most, 1)

    def propose(self, count: int) -> Floats:
        members = (self.population.X[:, self.free] - self.lower) / self.unit
        samples = self.reproduction(self.modeling(members), count)
        X = np.tile(self.space.lower, (count, 1))
        X[:, self.free] = self.lower + self.repair(samples, members) * self.unit
        return np.minimum(X, self.space.upper)

    def modeling(self, members: Floats) -> LocalPCA:
        """Step 2: the Local PCA of the `members`' designs."""
        # Clusters that start around single members end short, and follow a curved Pareto set.
        # Those that start as a random partition end long, and their extensions explore further.
        at_random = self.rng.random() < _RANDOM_START_SHARE
        start = self.rng.integers(self.n_clusters, size=len(members)) if at_random else None
        return local_pca(members, self.n_clusters, self.n_components, seed=self.rng, start=start)

    def reproduction(self, model: LocalPCA, count: int) -> Floats:
        """Step 3: `count` samples of the extended `model`."""
        return model.sample(count, self.algorithm.extension, seed=self.rng)

    def repair(self, samples: Floats, members: Floats) -> Floats:
        """The `samples` within the bounds. By default, values go halfway from the `members`."""
        nearest = np.minimum(np.maximum(samples, 0), self.reach)
        if self.algorithm.repair == "random":
            instead = self.rng.random(samples.shape) * self.reach
        else:
            instead = (members[self.rng.integers(len(members), size=len(samples))] + nearest) / 2
        return np.where(samples == nearest, samples, instead)


@dataclass(frozen=True, kw_only=True, eq=False)
class RMMEDA(Algorithm):
    """RM-MEDA: samples from a piecewise linear model of the Pareto set.

    The model has one dimension less than there are objectives (Zhang, Zhou and Jin 2008). It suits
    problems whose optimal variables depend on each other. Its steps are those of `RMMEDASearch`.

    Args:
        n_clusters: K, the number of pieces in the model. By default 5, or 3 for a population of at
            most 50, and never so many that an average piece has no more solutions than there are
            objectives.
        extension: How far each piece reaches past its solutions, as a share of its length.
        repair: Where a value that leaves the bounds goes: "halfway" from a member's value to the
            bound, or "random", anywhere within them, as published.
        scale_variables: Whether to measure variables in widths of their bounds, so that their
            units do not matter. `False` is the published algorithm.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RMMEDA(pop_size=20)
        >>> result = mf.minimize(mf.problems.F1(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "rmmeda"
    search_type = RMMEDASearch

    n_clusters: int | None = None
    extension: float = 0.25
    repair: str = "halfway"
    scale_variables: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.n_clusters is not None:
            self._set("n_clusters", as_int(self.n_clusters, "n_clusters"))
        as_float(self.extension, "extension")
        one_of(self.repair, "repair", ("halfway", "random"))
        as_bool(self.scale_variables, "scale_variables")
