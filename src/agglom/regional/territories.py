"""Each place's own part of the map."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from agglom.core.arrays import Mask
from agglom.core.notes import Notes
from agglom.core.phrases import examples
from agglom.core.results import STRATUM
from agglom.geography.network import Network
from agglom.inputs.cells.codes import positions_in
from agglom.inputs.rows import label_of
from agglom.regional.strata import for_each_stratum, subject_in


def territories_of(
    regions: pd.DataFrame, network: Network, occupied: Mapping[str, Mask], notes: Notes
) -> dict[str, Mask]:
    """The regions that the map's own column gives a place, or else those that hold its plants
    and any that they enclose."""
    occupied_by_any = np.any(list(occupied.values()), axis=0)

    def territory(place: str, held: Mask) -> Mask:
        given = np.zeros(len(regions), bool)
        if STRATUM in regions:
            given = positions_in([place], regions[STRATUM]) == 0
        if not given.any():
            return held | (_enclosed_by(held, network) & ~occupied_by_any)
        outside = held & ~given
        if outside.any():
            notes.warn(
                subject_in(label_of(regions), place),
                f"The map gives {examples(regions.loc[outside, 'region'])} to another place, but "
                "they hold plants of this one, and so count for it too.",
            )
        return given | held

    return for_each_stratum(occupied, territory)


def _enclosed_by(held: Mask, network: Network) -> Mask:
    """The regions whose every path to the edge of the map leads through the `held` ones."""
    links = network.matrix()
    rest = np.flatnonzero(~held)
    cut_off = ~_reaches_edge(links[rest][:, rest], network.boundary[rest])
    enclosed = np.zeros(len(held), bool)
    enclosed[rest] = cut_off & _reaches_edge(links, network.boundary)[rest]
    return enclosed


def _reaches_edge(links: object, boundary: Mask) -> Mask:
    _, component = connected_components(links, directed=False)
    return np.isin(component, component[boundary])
