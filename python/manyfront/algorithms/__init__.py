"""Algorithms, their steps, and the base classes for writing one.

An `Algorithm` holds immutable settings. Its `search_type` is a `Search`, which holds the state of
one run, and whose methods are the steps of the algorithm's paper.
"""

from typing import Any

from .._base.registry import Registry
from ._auto import Auto, AutoSearch
from ._auto.ray_survival import RaySurvivalSearch, Success
from ._auto.rayemoa import RayEMOA, RayEMOASearch
from ._base import Algorithm, Search, Space, SteadyStateAlgorithm
from ._bayes import Bayes, BayesSearch
from ._decomposition.base import NeighborhoodAlgorithm, ShapedAlgorithm, WeightedAlgorithm
from ._decomposition.maea import MAEAGD, MAEAGDRD, MAEAGDRDSearch
from ._decomposition.moead import MOEAD, MOEADSearch
from ._decomposition.moeadd import MOEADD, MOEADDSearch
from ._distributions.cross_entropy import CrossEntropy, CrossEntropySearch
from ._distributions.cross_entropy_settings import CrossEntropyAlgorithm
from ._distributions.mace import MACE, MACEGD, MACESearch
from ._distributions.midea import MIDEA, MIDEASearch
from ._distributions.rmmeda import RMMEDA, RMMEDASearch
from ._generational.agemoea import AGEMOEA, AGEMOEASearch
from ._generational.ctaea import CTAEA, CTAEASearch
from ._generational.elitist import ElitistSearch, SortingSearch
from ._generational.gde3 import GDE3, GDE3Search
from ._generational.grea import GrEA, GrEASearch
from ._generational.hype import HypE, HypESearch
from ._generational.mocmaes import MOCMAES, MOCMAESSearch
from ._generational.nsga2 import NSGA2, PCXNSGA2, NSGA2Search
from ._generational.nsga3 import NSGA3, NSGA3Search
from ._generational.random_search import RandomSearch, SamplingSearch
from ._generational.rvea import RVEA, RVEASearch
from ._generational.smsemoa import SMSEMOA, SMSEMOASearch
from ._generational.spea2 import SPEA2, SPEA2Search
from ._preferences.base import ReferenceAlgorithm, ReferenceSearch
from ._preferences.rmead import RMEAD, RMEAD2, RMEAD2Search, RMEADSearch
from ._preferences.rnsga2 import RNSGA2, RNSGA2Search
from ._scaled import ScaledAlgorithm
from ._search import PopulationSearch
from ._variation import GeneticAlgorithm

__all__ = ["get", "names"]
__all__ += ["Auto", "Bayes", "RayEMOA"]
__all__ += ["MOEADD", "MOEAD", "NSGA2", "NSGA3", "GrEA", "HypE", "GDE3", "PCXNSGA2"]
__all__ += ["SMSEMOA", "RVEA", "AGEMOEA", "SPEA2", "CTAEA", "MOCMAES"]
__all__ += ["MACE", "MACEGD", "CrossEntropy", "RMMEDA", "MIDEA"]
__all__ += ["MAEAGD", "MAEAGDRD", "RMEAD", "RMEAD2", "RNSGA2", "RandomSearch"]
__all__ += ["AutoSearch", "BayesSearch", "RayEMOASearch", "MOCMAESSearch"]
__all__ += ["MOEADDSearch", "MOEADSearch", "NSGA2Search", "NSGA3Search"]
__all__ += ["GrEASearch", "HypESearch", "GDE3Search"]
__all__ += ["SMSEMOASearch", "RVEASearch", "AGEMOEASearch", "SPEA2Search", "CTAEASearch"]
__all__ += ["MACESearch", "CrossEntropySearch", "RMMEDASearch", "MIDEASearch", "MAEAGDRDSearch"]
__all__ += ["RMEADSearch", "RMEAD2Search", "RNSGA2Search", "SamplingSearch"]
__all__ += ["Algorithm", "Search", "Space", "SteadyStateAlgorithm", "GeneticAlgorithm"]
__all__ += ["ScaledAlgorithm", "WeightedAlgorithm", "ShapedAlgorithm", "NeighborhoodAlgorithm"]
__all__ += ["ReferenceAlgorithm", "CrossEntropyAlgorithm"]
__all__ += ["PopulationSearch", "ElitistSearch", "SortingSearch", "ReferenceSearch"]
__all__ += ["RaySurvivalSearch", "Success"]

_REGISTRY: Registry[Algorithm] = Registry(
    "algorithm",
    [
        Auto,
        *(MOEADD, MOEAD, NSGA2, NSGA3, GrEA, HypE, GDE3, PCXNSGA2),
        *(SMSEMOA, RVEA, AGEMOEA, SPEA2, CTAEA, MOCMAES),
        *(Bayes, RayEMOA),
        *(MACE, MACEGD, RMMEDA, MIDEA),
        *(MAEAGD, MAEAGDRD, RMEAD, RMEAD2, RNSGA2),
        RandomSearch,
    ],
    unlisted=[CrossEntropy],
)


def get(name: str, /, **settings: Any) -> Algorithm:
    """An algorithm by its name.

    Args:
        name: One of `names()`. Case and punctuation do not matter, so "MOEA/DD" is found.
        **settings: The arguments of the algorithm's class.

    Returns:
        The algorithm's settings, for `mf.minimize` or `mf.Optimizer`.

    Raises:
        ValueError: If the name is unknown, or a setting is out of range.
        TypeError: If the algorithm has no such setting.

    Examples:
        >>> import manyfront as mf
        >>> mf.algorithms.get("MOEA/DD", pop_size=50).pop_size
        50
    """
    return _REGISTRY.build(name, settings)


def names() -> list[str]:
    """The names of the algorithms for several objectives. `get` also knows "cross-entropy".

    Returns:
        The names, with the default first.

    Examples:
        >>> import manyfront as mf
        >>> mf.algorithms.names()[:3]
        ['auto', 'moeadd', 'moead']
    """
    return _REGISTRY.names()
