"""Find, measure and explore the trade-off fronts of problems with many objectives."""

from . import algorithms, operators, pick, problems, scalarize, selection, weights
from ._core import version as _version
from ._local_pca import LocalPCA, local_pca
from .dominance import NonDominatedLevels, is_nondominated, pareto_rank
from .errors import EvaluationError, EvaluationFailed, InfeasibleWarning
from .estimation import ParetoEstimator, ParetoSample
from .history import History
from .indicators import (
    HypervolumeEstimate,
    additive_epsilon,
    coverage,
    gd,
    hv_contributions,
    hv_least_contributor,
    hv_select,
    hypervolume,
    hypervolume_estimate,
    igd,
    igd_plus,
    igd_within,
    mean_neighbor_distance,
    riesz_energy,
)
from .optimizer import Optimizer
from .population import Offspring, Population
from .problems import Binary, Categorical, Integer, Problem, Program, Real
from .result import Result
from .run import minimize
from .runtime import build_info, set_threads
from .sampling import truncated_normal
from .selection import crowding_distance
from .study import Comparison, Study, StudyResult, StudyRun

__version__ = _version()

__all__ = [
    "Binary",
    "Categorical",
    "Comparison",
    "EvaluationError",
    "EvaluationFailed",
    "History",
    "HypervolumeEstimate",
    "InfeasibleWarning",
    "Integer",
    "LocalPCA",
    "NonDominatedLevels",
    "Offspring",
    "Optimizer",
    "ParetoEstimator",
    "ParetoSample",
    "Population",
    "Problem",
    "Program",
    "Real",
    "Result",
    "Study",
    "StudyResult",
    "StudyRun",
    "additive_epsilon",
    "algorithms",
    "build_info",
    "coverage",
    "crowding_distance",
    "gd",
    "hv_contributions",
    "hv_least_contributor",
    "hv_select",
    "hypervolume",
    "hypervolume_estimate",
    "igd",
    "igd_plus",
    "igd_within",
    "is_nondominated",
    "local_pca",
    "mean_neighbor_distance",
    "minimize",
    "operators",
    "pareto_rank",
    "pick",
    "problems",
    "riesz_energy",
    "scalarize",
    "selection",
    "set_threads",
    "truncated_normal",
    "weights",
]
