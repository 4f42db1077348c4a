"""Niches by direction, from their definitions."""

import math


def sector_winners(points, directions, costs, n_old):
    def sector(point):
        lengths = [sum(a * b for a, b in zip(point, one, strict=True)) for one in directions]
        return lengths.index(max(lengths))

    rows, gains = [], [0.0] * (len(points) - n_old)
    for k in range(len(directions)):
        inside = [i for i, one in enumerate(points) if sector(one) == k and costs[i] < math.inf]
        if inside:
            rows.append(best := min(inside, key=costs.__getitem__))
            old = [costs[i] for i in inside if i < n_old]
            if best >= n_old:
                gains[best - n_old] = 1 - costs[best] / min(old) if old else 0.02
    return rows, gains


def lead_over(point, front):
    leads = (max(0, *(a - b for a, b in zip(row, point, strict=True))) for row in front)
    return min(leads, default=float("inf"))
