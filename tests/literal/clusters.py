"""Mori and Smith's search with sets, rebuilding every hull at every step."""

import networkx
import numpy as np
from scipy.sparse import csgraph

TIE = 1e-9


class Map:
    def __init__(self, network):
        self.size = len(network)
        self.distance = csgraph.dijkstra(network.matrix())
        self.graph = networkx.Graph(
            zip(network.first.tolist(), network.second.tolist(), strict=True)
        )
        self.graph.add_nodes_from(range(self.size))
        self.boundary = set(np.flatnonzero(network.boundary).tolist())
        for part in networkx.connected_components(self.graph):
            if not part & self.boundary:
                self.boundary |= part

    def between(self, members):
        """All regions on any shortest path between two members."""
        at, found = sorted(members), np.zeros(self.size, bool)
        for first in at:
            direct = self.distance[first, at][:, None]
            through = self.distance[first] + self.distance[at]
            found |= ((through <= direct * (1 + TIE)) & np.isfinite(direct)).any(axis=0)
        return set(np.flatnonzero(found).tolist())

    def holes(self, members):
        reached = self.boundary - members
        queue = list(reached)
        while queue:
            new = set(self.graph.adj[queue.pop()]) - members - reached
            reached |= new
            queue.extend(new)
        return set(range(self.size)) - members - reached

    def expand(self, members, clusters=()):
        while True:
            larger = members | self.between(members)
            larger |= self.holes(larger)
            larger = larger.union(*(cluster for cluster in clusters if cluster & larger))
            if larger == members:
                return members
            members = larger


def criterion(clusters, plants, area, penalty):
    residual = set(range(len(plants))).difference(*clusters)
    cells = [(plants[list(c)].sum(), area[list(c)].sum()) for c in (*clusters, residual)]
    return sum(n * np.log(n / (plants.sum() * a)) for n, a in cells if n) - penalty[len(clusters)]


def is_denser(cluster, clusters, plants, area):
    inside, rest = list(cluster), list(set(range(len(plants))).difference(*clusters))
    if not rest:
        return False
    return plants[inside].sum() / area[inside].sum() > plants[rest].sum() / area[rest].sum() * (
        1 + TIE
    )


def seeds(ground, clusters, radius):
    """The sets to expand, in the order in which ties are broken."""
    for region in range(ground.size):
        if not any(region in cluster for cluster in clusters):
            yield {region}
        for cluster in sorted(clusters, key=min):
            near = ground.distance[region, list(cluster)].min() <= radius * (1 + TIE)
            if near and region not in cluster:
                yield cluster | {region}


def search(ground, plants, area, penalty, radius, dense_only=True):
    clusters = []
    while True:
        current, options = criterion(clusters, plants, area, penalty), []
        for seed in seeds(ground, clusters, radius):
            hull = ground.expand(seed, clusters)
            scheme = [*(cluster for cluster in clusters if not cluster & hull), hull]
            if not dense_only or is_denser(hull, scheme, plants, area):
                options.append((criterion(scheme, plants, area, penalty) - current, scheme))
        best = max((gain for gain, _ in options), default=0)
        if best <= TIE:
            return sorted(clusters, key=min)
        clusters = next(scheme for gain, scheme in options if gain >= best - TIE * max(1, best))


def as_sets(labels):
    return sorted(
        (set(np.flatnonzero(labels == k).tolist()) for k in range(1, labels.max() + 1)), key=min
    )
