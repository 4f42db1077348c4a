"""Deb's bounded operators, in their textbook form."""

from .random import Stream


def sbx_value(a, b, lower, upper, eta, upwards, u):
    y1, y2 = sorted((a, b))
    if y1 == y2:
        return a
    beta = 1 + 2 * (upper - y2 if upwards else y1 - lower) / (y2 - y1)
    alpha = 2 - beta ** -(eta + 1)
    spread = (u * alpha if u <= 1 / alpha else 1 / (2 - u * alpha)) ** (1 / (eta + 1))
    return (y1 + y2 + (spread if upwards else -spread) * (y2 - y1)) / 2


def sbx(matings, bounds, eta, prob, var_prob, seed):
    stream, children = Stream(seed), []
    for a, b in matings:
        child = list(a)
        if prob == 1 or stream.uniform() < prob:
            for j in stream.variables(len(a), var_prob):
                child[j] = sbx_value(a[j], b[j], *bounds[j], eta, *stream.side_and_size())
        children.append(child)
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
    for x in mutants:
        for j in stream.variables(len(x), var_prob):
            upwards, size = stream.side_and_size()
            x[j] = polynomial_value(x[j], *bounds[j], eta, (1 + (size if upwards else -size)) / 2)
    return mutants
