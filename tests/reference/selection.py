"""Survival rules on one non-dominated front, recomputed from scratch at every step."""

import itertools
import math

from .dominance import covers, dominates


def crowding_distance(points):
    distances = [math.inf if len(points) == 1 else 0.0] * len(points)
    for values in zip(*points, strict=True):
        order = sorted(range(len(values)), key=values.__getitem__)
        width = values[order[-1]] - values[order[0]]
        if width > 0:
            distances[order[0]] = distances[order[-1]] = math.inf
            for below, i, above in zip(order, order[1:], order[2:], strict=False):
                distances[i] += (values[above] - values[below]) / width
    return distances


def thin(points, count, scores):
    """Removes the point with the least of scores(remaining points) until `count` remain."""
    rows = list(range(len(points)))
    while len(rows) > count:
        values = scores([points[row] for row in rows])
        del rows[values.index(min(values))]
    return rows


def hype_fitness(points, ref, k):
    """Cuts space at every coordinate, and shares each cell among the points that dominate it."""
    n, fitness = len(points), [0.0] * len(points)
    cuts = [sorted({bound, *(min(p[j], bound) for p in points)}) for j, bound in enumerate(ref)]
    for cell in itertools.product(*(itertools.pairwise(values) for values in cuts)):
        owners = [i for i, p in enumerate(points) if covers(p, [low for low, _ in cell])]
        alpha = math.prod(max(k - i, 0) / (n - i) for i in range(1, len(owners)))
        for owner in owners:
            fitness[owner] += alpha / len(owners) * math.prod(high - low for low, high in cell)
    return fitness


def grid_positions(points, divisions):
    """Each value in units of cells."""
    columns = []
    for values in zip(*points, strict=True):
        margin = (max(values) - min(values)) / (2 * divisions)
        lower, upper = min(values) - margin, max(values) + margin
        columns.append([(value - lower) / (upper - lower) * divisions for value in values])
    return list(zip(*columns, strict=True))


def grid_difference(a, b):
    return sum(abs(x - y) for x, y in zip(a, b, strict=True))


def grid_selection(points, count, divisions):
    """GrEA's environmental selection, point by point. Returns the rows in the order taken."""
    m, positions = len(points[0]), grid_positions(points, divisions)
    cell = [[math.floor(value) for value in position] for position in positions]
    gr, gcd = [sum(c) for c in cell], [0] * len(points)
    gcpd = [math.dist(position, c) for position, c in zip(positions, cell, strict=True)]
    left, taken = set(range(len(points))), []
    while len(taken) < count:
        q = min(left, key=lambda p: (gr[p], gcd[p], gcpd[p]))
        left.remove(q)
        taken.append(q)
        closeness = {p: max(m - grid_difference(cell[p], cell[q]), 0) for p in left}
        equal = {p for p in left if cell[p] == cell[q]}
        dominated = {p for p in left if dominates(cell[q], cell[p])}
        others = left - equal - dominated
        for p in left:
            gcd[p] += closeness[p]
            if p in others:
                gr[p] += max(closeness[r] for r in others if r == p or dominates(cell[r], cell[p]))
            else:
                gr[p] += m + 2 if p in equal else m
    return taken


def strength_fitness(points):
    strengths = [sum(dominates(p, q) for q in points) for p in points]
    return [
        sum(s for p, s in zip(points, strengths, strict=True) if dominates(p, q)) for q in points
    ]


def sorted_distances(points):
    """From each point to all others."""
    return [sorted(math.dist(p, q) for q in points)[1:] for p in points]


def survival_scores(points, extremes, p, count):
    def distance(a, b):
        return sum(abs(x - y) ** p for x, y in zip(a, b, strict=True)) ** (1 / p)

    def score(i):
        gaps = sorted(distance(points[i], points[taken]) for taken in scores)
        return sum(gaps[:2]) / distance(points[i], [0] * len(points[i]))

    scores = dict.fromkeys(extremes, math.inf)
    while len(scores) < count:
        best = max((i for i in range(len(points)) if i not in scores), key=score)
        scores[best] = score(best)
    return [scores.get(i, 0) for i in range(len(points))]


def thin_by_niches(points, niches, values, count):
    def candidate(niche):
        members = [row for row in rows if niches[row] == niche]
        pairs = itertools.combinations(members, 2)
        pair = min(pairs, key=lambda two: math.dist(*(points[i] for i in two)), default=members)
        worst = max(pair, key=values.__getitem__)
        return len(members), values[worst], worst

    rows = list(range(len(points)))
    while len(rows) > count:
        rows.remove(max(map(candidate, {niches[row] for row in rows}))[2])
    return rows


def covering_rows(points, first, count):
    """Each further row is the farthest from all rows so far. What those do better counts half."""

    def gap(a, b):
        return sum((x - y if x > y else (y - x) / 2) ** 2 for x, y in zip(a, b, strict=True))

    chosen = list(first)
    while len(chosen) < count:
        gaps = [min(gap(points[i], point) for i in chosen) for point in points]
        chosen.append(gaps.index(max(gaps)))
    return chosen
