import numpy as np
import pytest
from scipy.sparse import csgraph

from agglom.analyses.clusters.methods.detection import detect
from tests import planted
from tests.literal import clusters as literal
from tests.public_data import us_counties


@pytest.mark.realdata
def test_every_cluster_on_the_county_map_is_convex_and_solid(real_data):
    counties = us_counties(real_data)
    setup = planted.terrain_of(counties.network, counties.area)
    ground = literal.Map(counties.network)
    clusters = set()
    for code in (code for code in counties.counts.selection if code.startswith("3")):
        # One label for each region makes an industry's clusters disjoint.
        labels = detect(setup, counties.counts.plants(code)).labels
        clusters |= set(map(frozenset, literal.as_sets(labels)))
    assert len(clusters) > 1000
    links = counties.network.matrix()
    for cluster in clusters:
        outside = np.setdiff1d(np.arange(ground.size), list(cluster))
        count, part = csgraph.connected_components(links[outside][:, outside], directed=False)
        assert len(set(part[counties.network.boundary[outside]])) == count
        # A shortest path that leaves a cluster passes one of its neighbours.
        inside = list(cluster)
        direct = ground.distance[np.ix_(inside, inside)] * (1 + literal.TIE)
        for neighbour in np.intersect1d(links[inside].indices, outside):
            legs = ground.distance[neighbour, inside]
            assert (legs[:, None] + legs > direct).all()
