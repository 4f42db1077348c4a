"""Problems with bits, choices, integers and orders, and one with a black-box equality."""

from collections.abc import Callable
from functools import partial

import numpy as np

import manyfront as mf


def knapsack(n: int, n_obj: int) -> mf.Problem:
    """Zitzler and Thiele's (1999): each objective has a knapsack that holds half of the weight."""
    profits, weights = np.random.default_rng(n).integers(10, 101, (2, n, n_obj)).astype(float)
    room = weights.sum(axis=0) / 2
    bits = [mf.Binary()] * n
    return mf.Problem(
        lambda X: (-X @ profits, X @ weights - room), bits, n_obj, n_obj, vectorized=True
    )


def value_for_weight(n: int) -> mf.Problem:
    signed = np.random.default_rng(n).integers(1, 101, (n, 2)) * [-1.0, 1.0]
    return mf.Problem(lambda X: X @ signed, [mf.Binary()] * n, 2, vectorized=True)


def flags(n: int, n_useful: int) -> mf.Problem:
    """Feature selection: the number of flags against an error, which the useless ones raise."""
    rng = np.random.default_rng(n)
    worth = np.full(n, -0.002)
    worth[rng.permutation(n)[:n_useful]] = rng.dirichlet(np.full(n_useful, 3))

    def model(X: np.ndarray) -> np.ndarray:
        return np.column_stack([X.sum(axis=1), 1 - X @ worth])

    return mf.Problem(model, [mf.Binary()] * n, 2, vectorized=True)


def landscape(n: int, k: int, n_obj: int, levels: int = 2) -> mf.Problem:
    """NK landscapes (Aguirre and Tanaka 2007), in which each variable interacts with k others."""
    rng = np.random.default_rng(n)
    others = (np.arange(n)[:, None] + 1 + rng.integers(n - 1, size=(n_obj, n, k))) % n
    tables = rng.random((n_obj, n, levels ** (k + 1)))

    def model(X: np.ndarray) -> np.ndarray:
        X = X.astype(int)
        cells = X[:, None] + X[:, others] @ levels ** np.arange(1, k + 1)
        return tables[np.arange(n_obj)[:, None], np.arange(n), cells].mean(axis=2)

    kind = mf.Binary() if levels == 2 else mf.Categorical(list(range(levels)))
    return mf.Problem(model, [kind] * n, n_obj, vectorized=True)


def tours(n: int) -> mf.Problem:
    places = np.random.default_rng(n).random((2, n, 2))
    distances = np.linalg.norm(places[:, :, None] - places[:, None], axis=-1)

    def model(orders: np.ndarray) -> np.ndarray:
        return distances[:, orders, np.roll(orders, 1, axis=1)].sum(axis=2).T

    return mf.Problem(model, mf.Permutation(n), 2, vectorized=True)


def stock(n: int) -> mf.Problem:
    """Spare parts: their cost against the expected loss from running out."""
    price, demand, loss = np.random.default_rng(n).uniform(1, 8, (3, n))

    def model(X: np.ndarray) -> np.ndarray:
        return np.column_stack([X @ price, np.exp(-X / demand) @ loss])

    return mf.Problem(model, [mf.Integer(0, 20)] * n, 2, vectorized=True)


def portfolio(n: int) -> mf.Problem:
    """The weights must sum to one, which the optimiser learns only from H."""
    rng = np.random.default_rng(n)
    loadings, own = rng.normal(0.05, 0.08, (n, 3)), rng.uniform(0.05, 0.3, n)
    mean, covariance = rng.uniform(0.02, 0.15, n), loadings @ loadings.T + np.diag(own**2)

    def model(X: np.ndarray) -> tuple[np.ndarray, ...]:
        F = np.column_stack([((X @ covariance) * X).sum(axis=1), -X @ mean])
        return F, X[:, :0], X.sum(axis=1, keepdims=True) - 1

    return mf.Problem(model, [(0, 1)] * n, 2, 0, 1, vectorized=True)


def on_a_sphere(n: int) -> mf.Problem:
    """The distances to two points, from a sphere that a nonlinear equality describes."""
    aims = np.random.default_rng(n).normal(0, 0.6, (2, n))

    def model(X: np.ndarray) -> tuple[np.ndarray, ...]:
        F = ((X[:, None] - aims) ** 2).sum(axis=2)
        return F, X[:, :0], (X * X).sum(axis=1, keepdims=True) - 1

    return mf.Problem(model, [(-2, 2)] * n, 2, 0, 1, vectorized=True)


DISCRETE: dict[str, Callable[[], mf.Problem]] = {
    "knapsack-200": partial(knapsack, 200, 2),
    "knapsack-100x4": partial(knapsack, 100, 4),
    "value-200": partial(value_for_weight, 200),
    "flags-500": partial(flags, 500, 10),
    "nk-64": partial(landscape, 64, 4, 2),
    "nk-40x3": partial(landscape, 40, 2, 3),
    "choices-30": partial(landscape, 30, 1, 2, 5),
    "tours-30": partial(tours, 30),
    "stock-30": partial(stock, 30),
}
EQUALITIES: dict[str, Callable[[], mf.Problem]] = {
    "portfolio-20": partial(portfolio, 20),
    "sphere-4": partial(on_a_sphere, 4),
    "sphere-10": partial(on_a_sphere, 10),
    "sphere-25": partial(on_a_sphere, 25),
}
