"""Comparative studies: problems x algorithms x seeds, with statistics."""

from ._result import StudyResult, StudyRun
from ._statistics import Comparison
from ._study import Study

__all__ = ["Comparison", "Study", "StudyResult", "StudyRun"]
