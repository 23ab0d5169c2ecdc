"""Clusters followed as fixed districts.

A cluster that one period finds and the next does not has seldom died: the test has lost power. So
the footprints come from the mean of all periods, and only their plants are counted in each.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.districts import p_of_change, rounded_at_random
from agglom.analyses.clusters.results import DISTRICT_CHANGES, DISTRICT_MEMBERS, DISTRICTS, shown
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.schemes import listings, schemes_in
from agglom.core.indexes import location_quotient
from agglom.core.monte_carlo import Streams, q_values
from agglom.core.results import Tables, grouped, unstacked
from agglom.inputs.cells.codes import ordered
from agglom.regional.counts import Counts
from agglom.regional.strata import Strata, for_each_comparison, tables_by_stratum

OWN_SIZE = (
    "Against the other industries alone, the change is not significant. The quotient moved because "
    "the industry is a large part of the district, and grew or shrank everywhere."
)
_KEYS = ["industry", "district"]


def average_counts(periods: Mapping[str, Counts], seed: int) -> Counts:
    """Each industry's mean count in each region, as whole plants."""
    regions = next(iter(periods.values())).regions
    every_cell = pd.concat([counts.table for counts in periods.values()])
    parts = []
    for (code, partial), cells in grouped(every_cell, ["industry", "partial"]).items():
        means = np.bincount(cells["position"], cells["plants"], regions) / len(periods)
        plants = rounded_at_random(means, Streams.of(seed, "mean counts", code).draw(0))
        at = np.flatnonzero(plants)
        columns = {"industry": code, "partial": partial, "position": at, "plants": plants[at]}
        parts.append(pd.DataFrame(columns))
    selection = ordered(code for counts in periods.values() for code in counts.selection)
    return Counts.of(pd.concat(parts), regions, selection, selection)


def period_cells(counts: Counts) -> Tables:
    """A period's plants of the selected industries, even of those too small to search."""
    table = counts.table
    cells = table[table["industry"].isin(counts.selection) & ~table["partial"]]
    return {"period_cells": cells[["industry", "position", "plants"]]}


def follow_districts(searched: Tables, country: Country, settings: Clusters) -> Tables:
    everyone = searched["average_everyone"]
    country = country.of_stratum(everyone, settings.reference)
    schemes = schemes_in(searched["average_cells"], country, settings)
    found = listings(schemes, country, everyone["plants"].to_numpy(), settings)
    districts = shown(found["clusters"])[["industry", "cluster", "label"]]
    districts = districts.assign(district=districts.groupby("industry").cumcount() + 1)
    members = districts.merge(found["members"], on=["industry", "cluster"])
    members["position"] = pd.Index(country.regions).get_indexer(members["region"])

    strata = Strata.of(searched)
    periods = unstacked(searched, "everyone")
    counted = {name: _counted(districts, members, periods[name]) for name in strata.names}
    changes = for_each_comparison(
        strata, lambda first, second: _changes(counted[first], counted[second], settings.alpha)
    )
    tables = tables_by_stratum(counted, lambda _, table: {"districts": DISTRICTS.of(table)})
    tables["district_members"] = DISTRICT_MEMBERS.of(members)
    tables["district_changes"] = DISTRICT_CHANGES.of(changes)
    return tables


def _counted(districts: pd.DataFrame, members: pd.DataFrame, period: Tables) -> pd.DataFrame:
    """Each district's plants in one period, the numbers expected, and its location quotient."""
    cells = period["period_cells"]
    everyone = period["everyone"].set_index("position")["plants"]
    table = districts.set_index(_KEYS)
    inside = members[[*_KEYS, "position"]].merge(cells, on=["industry", "position"])
    table["plants"] = inside.groupby(_KEYS)["plants"].sum().reindex(table.index, fill_value=0)
    of_all = members.assign(plants=members["position"].map(everyone)).groupby(_KEYS)["plants"].sum()
    sizes = cells.groupby("industry")["plants"].sum().reindex(districts["industry"], fill_value=0)
    table["expected"] = sizes.to_numpy() * of_all.reindex(table.index) / everyone.sum()
    table["location_quotient"] = location_quotient(table["plants"], table["expected"])
    others_inside = of_all.reindex(table.index) - table["plants"]
    others_anywhere = np.maximum(everyone.sum() - sizes.to_numpy(), 1)
    share_of_others = others_inside / others_anywhere
    return table.assign(expected_by_others=sizes.to_numpy() * share_of_others).reset_index()


def _changes(then: pd.DataFrame, now: pd.DataFrame, alpha: float) -> pd.DataFrame:
    p_values = _p_values(then, now, "expected")
    note = pd.Series("", then.index, "str")
    from_own_size = (p_values <= alpha) & (_p_values(then, now, "expected_by_others") > alpha)
    note[from_own_size] = OWN_SIZE
    note[p_values.isna()] = (
        "The industry or the district has no plants to compare in these periods."
    )
    return then[_KEYS].assign(
        quotient_from=then["location_quotient"],
        quotient_to=now["location_quotient"],
        p_value=p_values,
        q_value=q_values(p_values.to_numpy()),
        note=note,
        from_own_size=from_own_size,
    )


def _p_values(then: pd.DataFrame, now: pd.DataFrame, expected: str) -> pd.Series:
    """The p of each district's change, against the column `expected`. NaN if it has no test."""
    testable = (then[expected] > 0) & (now[expected] > 0) & (then["plants"] + now["plants"] > 0)
    p_values = p_of_change(
        then.loc[testable, "plants"].to_numpy(),
        then.loc[testable, expected].to_numpy(),
        now.loc[testable, "plants"].to_numpy(),
        now.loc[testable, expected].to_numpy(),
    )
    return pd.Series(p_values, then.index[testable], float).reindex(then.index)
