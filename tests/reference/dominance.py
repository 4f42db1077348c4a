def covers(a, b):
    return all(x <= y for x, y in zip(a, b, strict=True))


def dominates(a, b):
    return covers(a, b) and not covers(b, a)


def ranks(points):
    """Peels off one non-dominated front after another."""
    result = [None] * len(points)
    left, level = set(range(len(points))), 0
    while left:
        front = {i for i in left if not any(dominates(points[j], points[i]) for j in left)}
        for i in front:
            result[i] = level
        left -= front
        level += 1
    return result


def truncated(all_ranks, enough):
    """The ranks when only the first levels that hold `enough` points are told apart."""
    if enough >= len(all_ranks):
        return list(all_ranks)
    last = sorted(all_ranks)[enough - 1]
    return [min(rank, last + 1) for rank in all_ranks]
