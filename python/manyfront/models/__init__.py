"""Probability models of where good designs lie, and of what a design will give."""

from ._cross_entropy import CrossEntropyModel
from ._gaussian_process import GaussianProcess
from ._improvement import ExpectedImprovement
from ._local_pca import LocalPCA, local_pca

__all__ = ["CrossEntropyModel", "local_pca", "LocalPCA", "GaussianProcess", "ExpectedImprovement"]
