"""Gaussian-process regression and expected hypervolume improvement, from their definitions."""

import itertools
import math


def correlation(a, b, scales, smoothness, unordered):
    gaps = [x != y if j in unordered else x - y for j, (x, y) in enumerate(zip(a, b, strict=True))]
    r = math.hypot(*(gap / scale for gap, scale in zip(gaps, scales, strict=True)))
    if smoothness == math.inf:
        return math.exp(-r * r / 2)
    s = math.sqrt(2 * smoothness) * r
    return (1 + s + (s * s / 3 if smoothness == 2.5 else 0)) * math.exp(-s)


def solved(matrix, vector):
    """By Gauss-Jordan elimination. Also returns the logarithm of the determinant."""
    rows, log_determinant = [[*row, value] for row, value in zip(matrix, vector, strict=True)], 0
    for i, row in enumerate(rows):
        log_determinant += math.log(row[i])
        row[:] = [value / row[i] for value in row]
        for other in rows[:i] + rows[i + 1 :]:
            other[:] = [a - other[i] * b for a, b in zip(other, row, strict=True)]
    return [row[-1] for row in rows], log_determinant


def dot(a, b):
    return math.fsum(x * y for x, y in zip(a, b, strict=True))


class GaussianProcess:
    def __init__(self, X, y, scales, noise, smoothness=2.5, unordered=(), moments=None):
        self.to = lambda a: [correlation(a, b, scales, smoothness, unordered) for b in X]
        self.K = [[k + noise * (i == j) for j, k in enumerate(self.to(a))] for i, a in enumerate(X)]
        spread, log_determinant = solved(self.K, [1] * len(X))
        self.mean = moments[0] if moments else dot(spread, y) / sum(spread)
        offsets = [value - self.mean for value in y]
        self.weights = solved(self.K, offsets)[0]
        squares = dot(offsets, self.weights)
        self.variance = moments[1] if moments else squares / len(X)
        spreads = len(X) * math.log(2 * math.pi * self.variance) + log_determinant
        self.log_likelihood = -(squares / self.variance + spreads) / 2

    def predict(self, x):
        k = self.to(x)
        unexplained = 1 - dot(k, solved(self.K, k)[0])
        return self.mean + dot(k, self.weights), math.sqrt(self.variance * unexplained)


def cdf(z):
    return math.erfc(-z / math.sqrt(2)) / 2


def shortfall(level, mean, std, origin):
    """E max(level - Y, 0)."""
    if level <= origin:
        return 0
    if origin == -math.inf:
        z = (level - mean) / std
        return std * (z * cdf(z) + math.exp(-z * z / 2) / math.sqrt(2 * math.pi))
    z = (math.log(level - origin) - mean) / std
    return (level - origin) * cdf(z) - math.exp(mean + std * std / 2) * cdf(z - std)


def expected_improvement(front, ref, lower, mean, std, origins):
    """The sum over all cells of the grid through the points that no point dominates."""
    sides = []
    for j, ends in enumerate(zip(lower, ref, strict=True)):
        levels = sorted({*ends, *(p[j] for p in front if ends[0] < p[j] < ends[1])})
        values = [shortfall(level, mean[j], std[j], origins[j]) for level in levels]
        sides.append([(levels[k], values[k + 1] - values[k]) for k in range(len(levels) - 1)])
    return math.fsum(
        math.prod(side for _, side in cell)
        for cell in itertools.product(*sides)
        if not any(all(p[j] <= start for j, (start, _) in enumerate(cell)) for p in front)
    )
