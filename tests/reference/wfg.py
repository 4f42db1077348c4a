"""The WFG toolkit, by the formulas of Huband, Hingston, Barone and While (2006)."""

from fractions import Fraction
from math import ceil, cos, floor, pi, prod, sin


def unit(y):
    return min(max(y, 0.0), 1.0)


def b_flat(y, a, b, c):
    # In rationals, because the power 0.02 that follows would blow up a rounding error near 0.
    y, a, b, c = map(Fraction, (y, a, b, c))
    below = min(0, floor(y - b)) * a * (b - y) / b
    return float(a + below - min(0, floor(c - y)) * (1 - a) * (y - c) / (1 - c))


def b_param(y, u, a=0.98 / 49.98, b=0.02, c=50):
    return y ** (b + (c - b) * (a - (1 - 2 * u) * abs(floor(0.5 - u) + a)))


def s_linear(y, a=0.35):
    return abs(y - a) / abs(floor(a - y) + a)


def s_decept(y, a=0.35, b=0.001, c=0.05):
    left = floor(y - a + b) * (1 - c + (a - b) / b) / (a - b)
    right = floor(a + b - y) * (1 - c + (1 - a - b) / b) / (1 - a - b)
    return unit(1 + (abs(y - a) - b) * (left + right + 1 / b))


def s_multi(y, a, b, c=0.35):
    q = abs(y - c) / (2 * (floor(c - y) + c))
    return unit((1 + cos((4 * a + 2) * pi * (0.5 - q)) + 4 * b * q**2) / (b + 2))


def r_sum(y, weights=None):
    weights = weights or [1] * len(y)
    return sum(w * v for w, v in zip(weights, y, strict=True)) / sum(weights)


def r_nonsep(y):
    n = a = len(y)
    top = sum(y[j] + sum(abs(y[j] - y[(j + i + 1) % n]) for i in range(a - 1)) for j in range(n))
    return top / (n / a * ceil(a / 2) * (1 + 2 * a - 2 * ceil(a / 2)))


def transitions(number, y, k):
    n = len(y)
    if number == 4:
        return [s_multi(v, 30, 10) for v in y]
    if number == 5:
        return [s_decept(v) for v in y]
    if number == 9:
        y = [b_param(y[i], r_sum(y[i + 1 :])) for i in range(n - 1)] + y[-1:]
        return [s_decept(v) for v in y[:k]] + [s_multi(v, 30, 95) for v in y[k:]]
    if number == 7:
        y = [b_param(y[i], r_sum(y[i + 1 :])) for i in range(k)] + y[k:]
    if number == 8:
        y = y[:k] + [b_param(y[i], r_sum(y[:i])) for i in range(k, n)]
    y = y[:k] + [s_linear(v) for v in y[k:]]
    if number == 1:
        return [v**0.02 for v in y[:k] + [b_flat(v, 0.8, 0.75, 0.85) for v in y[k:]]]
    if number in (2, 3):
        return y[:k] + [r_nonsep(y[i : i + 2]) for i in range(k, n, 2)]
    return y


def shape(number, x):
    if number == 3:
        first, second = x, [1 - v for v in x]
    elif number < 3:
        first, second = [1 - cos(v * pi / 2) for v in x], [1 - sin(v * pi / 2) for v in x]
    else:
        first, second = [sin(v * pi / 2) for v in x], [cos(v * pi / 2) for v in x]
    h = [prod(first)] + [prod(first[:i]) * second[i] for i in reversed(range(len(x)))]
    if number == 1:
        h[-1] = 1 - x[0] - cos(10 * pi * x[0] + pi / 2) / (10 * pi)
    if number == 2:
        h[-1] = 1 - x[0] * cos(5 * pi * x[0]) ** 2
    return h


def wfg(number, z, m, k):
    y = transitions(number, [v / (2 * i + 2) for i, v in enumerate(z)], k)
    size = k // (m - 1)
    t = []
    for group in [range(i * size, (i + 1) * size) for i in range(m - 1)] + [range(k, len(y))]:
        values = [y[i] for i in group]
        weights = [2 * i + 2 for i in group] if number == 1 else None
        t.append(r_nonsep(values) if number in (6, 9) else r_sum(values, weights))
    degeneracy = [1] + [0 if number == 3 else 1] * (m - 2)
    x = [max(t[-1], a) * (v - 0.5) + 0.5 for v, a in zip(t[:-1], degeneracy, strict=True)]
    return [t[-1] + (2 * i + 2) * h for i, h in enumerate(shape(number, x))]
