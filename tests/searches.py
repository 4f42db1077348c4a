"""Driving a search by hand, with solutions whose one variable is their row number."""

import numpy as np

import manyfront as mf


def tagged(F, cv, first=0, serials=None):
    X, G = np.arange(first, first + len(F), dtype=float)[:, None], np.asarray(cv, float)[:, None]
    serials = np.arange(len(F)) if serials is None else np.array(serials)
    return mf.Offspring(X, np.asarray(F, float), G, G[:, :0], G[:, 0], serials)


def start(algorithm, population):
    space = mf.algorithms.Space(np.array([(0.0, 1e6)]), np.ones(population.F.shape[1]))
    return algorithm.start(space, population, np.random.default_rng(0))


def tags(search):
    return search.population.X[:, 0].astype(int).tolist()
