"""Whom MOEA/DD removes: Algorithms 4 to 7 and 9 of Li, Deb, Zhang and Kwong (2015).

The paper leaves exact ties open, so each choice returns every answer that it allows.
"""

import math
from typing import NamedTuple

from .decomposition import pbi, weighted_sum
from .dominance import ranks


class Member(NamedTuple):
    f: list
    cv: float
    region: int


def greatest(items, key):
    most = max(map(key, items))
    return {item for item in items if math.isclose(key(item), most, rel_tol=1e-9, abs_tol=1e-12)}


def nearest_regions(z, weights):
    """Equation (6): the least angle is the greatest cosine."""
    origin = [0] * len(z)
    return greatest(
        range(len(weights)), lambda i: weighted_sum(z, weights[i], origin) / math.hypot(*weights[i])
    )


class Update:
    """The hybrid population P', whose last member is the child. `scaled` maps f to f - z*."""

    def __init__(self, members, weights, scaled, theta):
        self.members = members
        self.ranks = ranks([member.f for member in members])
        self.pbi = [pbi(scaled(m.f), weights[m.region], [0] * len(m.f), theta) for m in members]

    def inside(self, region):
        return [i for i, member in enumerate(self.members) if member.region == region]

    def isolated(self, i):
        return len(self.inside(self.members[i].region)) == 1

    def most_crowded(self, among):
        regions = greatest({self.members[i].region for i in among}, lambda r: len(self.inside(r)))
        return greatest(regions, lambda r: sum(self.pbi[i] for i in self.inside(r)))

    def locate_worst(self):
        worst = set()
        for region in self.most_crowded(range(len(self.members))):
            last = greatest(self.inside(region), self.ranks.__getitem__)
            worst |= greatest(last, self.pbi.__getitem__)
        return worst

    def outcome(self, keep_isolated, keep_isolated_infeasible):
        """The case of Table IX, and the members that may be removed."""
        infeasible = [i for i, member in enumerate(self.members) if member.cv > 0]
        if infeasible:
            shared = [i for i in infeasible if not self.isolated(i)]
            candidates = shared if shared and keep_isolated_infeasible else infeasible
            return "infeasible", greatest(candidates, lambda i: self.members[i].cv)
        if max(self.ranks) == 0:
            return "C1", self.locate_worst()
        last = [i for i, rank in enumerate(self.ranks) if rank == max(self.ranks)]
        if len(last) == 1:
            is_child = last[0] == len(self.members) - 1
            if not self.isolated(last[0]):
                return "C2" if is_child else "C4", set(last)
            return "C3" if is_child else "C5", self.locate_worst() if keep_isolated else set(last)
        regions = self.most_crowded(last)
        worst = set().union(*(greatest(self.inside(r), self.pbi.__getitem__) for r in regions))
        if all(map(self.isolated, last)):
            return "C6", self.locate_worst() if keep_isolated else worst
        return "C7", worst
