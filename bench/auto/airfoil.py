"""An airfoil, analysed by NeuralFoil (Sharpe 2025): 8 variables, 3 objectives and 3 limits.

The variables are four shape weights for the upper side, three for the lower side, and the angle of
attack. Drag is minimised, and lift and thickness are maximised. The limits are on the moment, on
the thickness near the trailing edge, and on the confidence of the analysis.
"""

import numpy as np
from scipy.special import comb

import manyfront as mf

BOUNDS = [(0.05, 0.45)] * 4 + [(-0.3, 0.15)] * 3 + [(-2, 10)]
PLACES = np.linspace(0.02, 0.9, 23)  # along the chord


def bernstein(degree: int, x: np.ndarray) -> np.ndarray:
    k = np.arange(degree + 1)[:, None]
    return comb(degree, k) * x**k * (1 - x) ** (degree - k)


def model(X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    import neuralfoil

    knots, zeros = np.linspace(0, 1, 8), np.zeros(len(X))
    upper, lower = X[:, :4] @ bernstein(3, knots), X[:, 4:7] @ bernstein(2, knots)
    shape = {"upper_weights": upper.T, "lower_weights": lower.T}
    shape |= {"leading_edge_weight": zeros, "TE_thickness": zeros}
    aero = neuralfoil.get_aero_from_kulfan_parameters(shape, X[:, 7], 1e6, model_size="medium")
    thickness = (upper - lower) @ bernstein(7, PLACES) * np.sqrt(PLACES) * (1 - PLACES)
    F = [aero["CD"], -aero["CL"], -thickness.max(axis=1)]
    G = [-0.12 - aero["CM"], 0.012 - thickness[:, -1], 0.9 - aero["analysis_confidence"]]
    return np.column_stack(F), np.column_stack(G)


AIRFOIL = mf.Problem(model, BOUNDS, 3, 3, vectorized=True)
