import numpy as np
import shapely
from matplotlib.figure import Figure

from agglom.core.home import EXAMPLE_DATA
from agglom.core.notes import Notes
from agglom.inputs.catalogue import read_input
from agglom.inputs.sources import Inputs
from agglom.regional.regions import describe_regions
from agglom.report.maps import Atlas


def test_neighbours_meet_in_a_close_up():
    counties = read_input(
        "regions", Inputs(regions=str(EXAMPLE_DATA / "counties.parquet")), Notes()
    )
    atlas, axes = Atlas(describe_regions(counties, None, Notes())), Figure().subplots()
    atlas.paint(axes, atlas.blank(), "", np.asarray(atlas.codes == "21067"))  # Far from any shore.
    drawn = [
        shapely.Polygon(ring)
        for path in axes.collections[0].get_paths()
        for ring in np.split(path.vertices, np.flatnonzero(path.codes == path.MOVETO)[1:])
    ]
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    land = shapely.box(west, south, east, north)
    assert land.difference(shapely.union_all(shapely.make_valid(drawn))).area < 1e-4 * land.area
