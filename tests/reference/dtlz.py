"""DTLZ, its constrained forms and ZDT. Constraints are the papers' c, feasible at c >= 0."""

from math import cos, exp, pi, prod, sin, sqrt


def dtlz(number, x, m):
    head, tail = x[: m - 1], x[m - 1 :]
    if number == 7:
        g = 1 + 9 * sum(tail) / len(tail)
        return [*head, (1 + g) * (m - sum(f / (1 + g) * (1 + sin(3 * pi * f)) for f in head))]
    if number in (1, 3):
        g = 100 * (len(tail) + sum((v - 0.5) ** 2 - cos(20 * pi * (v - 0.5)) for v in tail))
    else:
        g = sum(v**0.1 if number == 6 else (v - 0.5) ** 2 for v in tail)
    if number == 1:
        last = [1] + [1 - v for v in reversed(head)]
        return [0.5 * (1 + g) * prod(head[: m - 1 - i]) * last[i] for i in range(m)]
    angles = [v ** (100 if number == 4 else 1) * pi / 2 for v in head]
    if number in (5, 6):
        angles[1:] = [pi / (4 * (1 + g)) * (1 + 2 * g * v) for v in head[1:]]
    last = [1] + [sin(angle) for angle in reversed(angles)]
    return [(1 + g) * prod(map(cos, angles[: m - 1 - i])) * last[i] for i in range(m)]


def others(f, i):
    return f[:i] + f[i + 1 :]


def c1dtlz1(f):
    return [1 - f[-1] / 0.6 - sum(v / 0.5 for v in f[:-1])]


def c2dtlz2(f):
    m = len(f)
    r = 0.4 if m == 3 else 0.5
    corners = [(f[i] - 1) ** 2 + sum(v**2 for v in others(f, i)) - r**2 for i in range(m)]
    return [-min(*corners, sum((v - 1 / sqrt(m)) ** 2 for v in f) - r**2)]


def c3dtlz1(f):
    return [sum(others(f, i)) + f[i] / 0.5 - 1 for i in range(len(f))]


def c3dtlz4(f):
    return [f[i] ** 2 / 4 + sum(v**2 for v in others(f, i)) - 1 for i in range(len(f))]


def zdt(number, x):
    f1, tail = x[0], x[1:]
    g = 1 + 9 * sum(tail) / len(tail)
    if number == 4:
        g = 1 + 10 * len(tail) + sum(v**2 - 10 * cos(4 * pi * v) for v in tail)
    if number == 6:
        f1 = 1 - exp(-4 * x[0]) * sin(6 * pi * x[0]) ** 6
        g = 1 + 9 * (sum(tail) / len(tail)) ** 0.25
    h = 1 - ((f1 / g) ** 2 if number in (2, 6) else sqrt(f1 / g))
    if number == 3:
        h -= f1 / g * sin(10 * pi * f1)
    return [f1, g * h]
