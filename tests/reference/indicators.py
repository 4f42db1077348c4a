import math
from fractions import Fraction
from statistics import fmean


def exact_hypervolume(points, ref):
    """Inclusion-exclusion in rational numbers. Intersections that coincide share one term."""
    terms = {}
    for point in points:
        if any(value >= bound for value, bound in zip(point, ref, strict=True)):
            continue
        for corner, sign in list(terms.items()):
            meet = tuple(map(max, corner, point))
            terms[meet] = terms.get(meet, 0) - sign
        terms[tuple(point)] = terms.get(tuple(point), 0) + 1
        terms = {corner: sign for corner, sign in terms.items() if sign}
    return sum(
        sign * math.prod(Fraction(r) - Fraction(c) for c, r in zip(corner, ref, strict=True))
        for corner, sign in terms.items()
    )


def hypervolume(points, ref):
    return float(exact_hypervolume(points, ref))


def igd(points, reference):
    return fmean(min(math.dist(p, r) for p in points) for r in reference)


def gd(points, reference):
    return igd(reference, points)


def igd_plus(points, reference):
    return fmean(min(math.dist(list(map(max, p, r)), r) for p in points) for r in reference)
