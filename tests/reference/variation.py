"""Deb's operators in their textbook form, and the order in which the kernels draw for them."""

from itertools import count
from math import hypot, inf, log

from .random import WORD, Stream, open_unit, short_hash, uniform_for, word_for


def sbx_value(a, b, lower, upper, eta, upwards, u):
    y1, y2 = sorted((a, b))
    if y1 == y2:
        return a
    beta = 1 + 2 * (upper - y2 if upwards else y1 - lower) / (y2 - y1)
    alpha = 2 - beta ** -(eta + 1)
    spread = (u * alpha if u <= 1 / alpha else 1 / (2 - u * alpha)) ** (1 / (eta + 1))
    return y2 + (spread - 1) * (y2 - y1) / 2 if upwards else y1 - (spread - 1) * (y2 - y1) / 2


def sbx(matings, bounds, eta, prob, var_prob, seed):
    stream, children = Stream(seed), [list(a) for a, _ in matings]
    for child, (a, b) in zip(children, matings, strict=True):
        if uniform_for(~(key := stream.bits()) % WORD, 0) >= prob:
            continue
        for j, (lower, upper) in enumerate(bounds):
            bits = short_hash(key, j)
            if open_unit((bits ^ bits << 13) * 0xC2B2AE35) >= var_prob:
                continue
            upwards, half = (b[j] > a[j]) == bool(bits & 2), open_unit(bits) / 2
            u, again = half if bits & 1 else 1 - half, word_for(word_for(key, j - j % 256), j % 256)
            for attempt in count():
                child[j] = sbx_value(a[j], b[j], -inf, inf, eta, upwards, u)
                if u < 0.5 or lower <= child[j] <= upper:
                    break
                u = uniform_for(again, attempt)
    return children


def polynomial_value(x, lower, upper, eta, u):
    if lower == upper:
        return x
    width = upper - lower
    if u < 0.5:
        near = (1 - (x - lower) / width) ** (eta + 1)
        return x + width * ((2 * u + (1 - 2 * u) * near) ** (1 / (eta + 1)) - 1)
    near = (1 - (upper - x) / width) ** (eta + 1)
    return x + width * (1 - (2 * (1 - u) + (2 * u - 1) * near) ** (1 / (eta + 1)))


def polynomial_mutation(rows, bounds, eta, var_prob, seed):
    stream, mutants = Stream(seed), [list(row) for row in rows]
    for x in mutants if var_prob else ():
        key, j = stream.bits(), -1
        for number in count():
            gap, step = (short_hash(key, 2**31 + number + number // 4 * 4 + k) for k in (0, 4))
            j += 1 + (var_prob < 1 and int(log(open_unit(gap)) / log(1 - var_prob)))
            if j >= len(x):
                break
            (lower, upper), sign = bounds[j], 1 if step & 1 else -1
            mutant = x[j] + sign * (1 - open_unit(step) ** (1 / (eta + 1))) * (upper - lower)
            again = (1 + sign * uniform_for(~key % WORD, j + 1)) / 2
            is_inside = lower <= mutant <= upper
            x[j] = mutant if is_inside else polynomial_value(x[j], lower, upper, eta, again)
    return mutants


def differential(parents, bounds, scale, rate, seed):
    stream, child = Stream(seed), list(parents[0])
    forced = stream.bits() * len(child) >> 64
    for j, (base, a, b) in enumerate(zip(*parents[-3:], strict=True)):
        if rate == 1 or stream.uniform() < rate or j == forced:
            value = base + scale * (a - b)
            nearest = min(max(value, bounds[j][0]), bounds[j][1])
            child[j] = value if value == nearest else (child[j] + nearest) / 2
    return child


def pcx(parents, bounds, sigma, seed):
    """For parents in general position, with at least three variables, none of them fixed."""
    stream, widths = Stream(seed), [upper - lower for lower, upper in bounds]
    first, *others = ([v / w for v, w in zip(x, widths, strict=True)] for x in parents)

    def moved(x, factor, direction):
        return [a + factor * b for a, b in zip(x, direction, strict=True)]

    def across(x, axes):
        for axis in axes:
            x = moved(
                x, -sum(a * b for a, b in zip(x, axis, strict=True)) / hypot(*axis) ** 2, axis
            )
        return x

    line = moved(first, -1 / 3, [sum(values) for values in zip(first, *others, strict=True)])
    spread = sum(hypot(*across(moved(other, -1, first), [line])) for other in others) / 2
    child, axes = moved(first, sigma * stream.normal(), line), [line]
    for _ in range(2):
        axes.append(across([stream.normal() for _ in bounds], axes))
        child = moved(child, sigma * spread * stream.normal() / hypot(*axes[-1]), axes[-1])
    values = [value * width for value, width in zip(child, widths, strict=True)]
    nearest = [min(max(v, lower), upper) for v, (lower, upper) in zip(values, bounds, strict=True)]
    return [
        v if v == n else (p + n) / 2 for v, n, p in zip(values, nearest, parents[0], strict=True)
    ]


def onto_or_towards(value, origin, bounds, stream):
    nearest = min(max(value, bounds[0]), bounds[1])
    return nearest if nearest == value or stream.uniform() < 0.8 else (origin + nearest) / 2


def differential_step(x, a, b, scale, bounds, seed):
    stream, parts = Stream(seed), zip(x, a, b, bounds, strict=True)
    return [onto_or_towards(v + scale * (p - q), v, pair, stream) for v, p, q, pair in parts]


def multiscale_mutation(x, bounds, seed):
    stream, child = Stream(seed), list(x)
    sure = stream.below(len(x))
    for j, (lower, upper) in enumerate(bounds):
        if j == sure or stream.uniform() < 1 / len(x):
            size = (upper - lower) * 10 ** (-2.5 * stream.uniform())
            child[j] = onto_or_towards(x[j] + size * stream.normal(), x[j], bounds[j], stream)
    return child
