"""Bayesian optimisation, for models that take long to evaluate. docs/expensive.md describes it."""

from .search import Bayes, BayesSearch, best_of

__all__ = ["Bayes", "BayesSearch", "best_of"]
