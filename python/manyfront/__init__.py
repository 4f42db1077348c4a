"""Find, measure and explore the trade-off fronts of problems with many objectives."""

import importlib
from typing import TYPE_CHECKING, Any

from . import scalarize, selection, weights
from ._core import version as _version
from .dominance import NonDominatedLevels, is_nondominated, pareto_rank
from .errors import EvaluationError, EvaluationFailed, InfeasibleWarning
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
from .runtime import build_info, set_threads
from .sampling import truncated_normal
from .selection import crowding_distance

if TYPE_CHECKING:
    from . import algorithms, operators, pick, plot, problems
    from ._local_pca import LocalPCA, local_pca
    from .estimation import ParetoEstimator, ParetoSample
    from .history import History
    from .io import Points, read_points
    from .optimizer import Optimizer
    from .population import Offspring, Population
    from .problems import Binary, Categorical, Integer, Problem, Program, Real
    from .report import write_report
    from .result import Result
    from .run import minimize
    from .study import Comparison, Study, StudyResult, StudyRun

__version__ = _version()

# These modules load at their first use, which keeps `import manyfront` quick.
_LAZY = {
    "_local_pca": ("LocalPCA", "local_pca"),
    "algorithms": (),
    "estimation": ("ParetoEstimator", "ParetoSample"),
    "history": ("History",),
    "io": ("Points", "read_points"),
    "operators": (),
    "optimizer": ("Optimizer",),
    "pick": (),
    "plot": (),
    "population": ("Offspring", "Population"),
    "problems": ("Binary", "Categorical", "Integer", "Problem", "Program", "Real"),
    "report": ("write_report",),
    "result": ("Result",),
    "run": ("minimize",),
    "study": ("Comparison", "Study", "StudyResult", "StudyRun"),
}

if not TYPE_CHECKING:  # so that type checkers still find misspelt names

    def __getattr__(name: str) -> Any:
        for home, names in _LAZY.items():
            if name == home or name in names:
                module = importlib.import_module(f".{home}", __name__)
                globals()[name] = module if name == home else getattr(module, name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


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
    "Points",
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
    "plot",
    "problems",
    "read_points",
    "riesz_energy",
    "scalarize",
    "selection",
    "set_threads",
    "truncated_normal",
    "weights",
    "write_report",
]
