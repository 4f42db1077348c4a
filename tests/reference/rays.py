"""What each box adds to a union of boxes, along given rays."""


def contributions(boxes, rays, power):
    totals = [0.0] * len(boxes)
    for ray in rays:
        lengths = [max(min(side / u for side, u in zip(box, ray, strict=True)), 0) for box in boxes]
        for i, own in enumerate(lengths):
            rival = max([0, *lengths[:i], *lengths[i + 1 :]])
            totals[i] += max(own**power - rival**power, 0) / len(rays)
    return totals
