"""Find, measure and explore the trade-off fronts of problems with many objectives."""

import importlib
from typing import TYPE_CHECKING, Any

from . import sampling, scalarize, weights
from ._core import version as _version
from .dominance import NonDominatedLevels, is_nondominated, pareto_rank
from .errors import (
    CheckpointWarning,
    ConstraintWarning,
    EvaluationError,
    EvaluationFailed,
    InfeasibleWarning,
    LabelWarning,
)
from .indicators import (
    HypervolumeEstimate,
    additive_epsilon,
    attainment_difference,
    attainment_surfaces,
    averaged_hausdorff,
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
    r2,
    riesz_energy,
)
from .runtime import build_info, set_threads
from .sampling import truncated_normal

if TYPE_CHECKING:
    from . import algorithms, models, normalization, operators, pick, plot, problems, selection
    from .campaign import suggest
    from .estimation import ParetoEstimator, ParetoSample
    from .history import History
    from .io import Points, read_points
    from .models import LocalPCA, local_pca
    from .optimizer import Optimizer
    from .population import Offspring, Population
    from .problems import (
        Binary,
        Categorical,
        Integer,
        Ordered,
        Permutation,
        Problem,
        Program,
        Real,
        Shares,
    )
    from .report import write_report
    from .result import Result
    from .run import minimize
    from .selection import crowding_distance
    from .study import Comparison, Study, StudyResult, StudyRun
    from .surrogate import Prediction, Surrogate

__version__ = _version()

# These modules load at their first use, which keeps `import manyfront` quick.
_HOMES = {
    "campaign": "suggest",
    "estimation": "ParetoEstimator ParetoSample",
    "history": "History",
    "io": "Points read_points",
    "models": "LocalPCA local_pca",
    "optimizer": "Optimizer",
    "population": "Offspring Population",
    "problems": "Binary Categorical Integer Ordered Permutation Problem Program Real Shares",
    "report": "write_report",
    "result": "Result",
    "run": "minimize",
    "selection": "crowding_distance",
    "study": "Comparison Study StudyResult StudyRun",
    "surrogate": "Prediction Surrogate",
}

if not TYPE_CHECKING:  # so that type checkers still find misspelt names

    def __getattr__(name: str) -> Any:
        home = next((home for home, names in _HOMES.items() if name in names.split()), name)
        if home not in _HOMES and name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = importlib.import_module(f".{home}", __name__)
        return globals().setdefault(name, module if name == home else getattr(module, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


__all__ = ["minimize", "Optimizer", "Result", "History", "Population", "Offspring"]
__all__ += ["suggest", "Surrogate", "Prediction"]
__all__ += ["Problem", "Program"]
__all__ += ["Real", "Integer", "Binary", "Categorical", "Ordered", "Shares", "Permutation"]
__all__ += ["EvaluationFailed", "EvaluationError", "ConstraintWarning", "InfeasibleWarning"]
__all__ += ["LabelWarning", "CheckpointWarning"]
__all__ += ["pareto_rank", "is_nondominated", "NonDominatedLevels", "crowding_distance"]
__all__ += ["hypervolume", "hypervolume_estimate", "HypervolumeEstimate"]
__all__ += ["hv_contributions", "hv_least_contributor", "hv_select"]
__all__ += ["igd", "igd_plus", "igd_within", "gd", "additive_epsilon", "coverage"]
__all__ += ["averaged_hausdorff", "r2", "attainment_surfaces", "attainment_difference"]
__all__ += ["mean_neighbor_distance", "riesz_energy"]
__all__ += ["truncated_normal", "local_pca", "LocalPCA", "ParetoEstimator", "ParetoSample"]
__all__ += ["read_points", "Points", "write_report"]
__all__ += ["Study", "StudyResult", "StudyRun", "Comparison"]
__all__ += ["build_info", "set_threads"]
__all__ += ["algorithms", "operators", "pick", "plot", "problems"]
__all__ += ["scalarize", "selection", "weights", "normalization", "sampling", "models"]
