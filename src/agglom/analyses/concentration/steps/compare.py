"""The step that compares the strata."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from agglom.analyses.concentration.methods.jackknife import LEAST_PLANTS, Jackknife, change
from agglom.analyses.concentration.results import CHANGES
from agglom.core.monte_carlo import q_values
from agglom.core.normal import Z, two_sided_p
from agglom.core.notes import Notes
from agglom.core.results import STRATUM, Tables, grouped
from agglom.inputs.cells.codes import ordered
from agglom.regional.chain import RegionalData
from agglom.regional.comparing import NOT_MATCHED, changed_greatly, size_change, why_not_comparable
from agglom.regional.counts import Counts
from agglom.regional.industries import at_level
from agglom.regional.settings import Industries
from agglom.regional.strata import PERIODS, for_each_comparison


def compare_strata(
    results: Tables, data: RegionalData, counts: Mapping[str, Counts], industries: Industries
) -> dict[str, pd.DataFrame]:
    indexes = ["eg_plants", "eg_within", "eg_between"]
    medians = pd.DataFrame(results["summary"].groupby(STRATUM, sort=False)[indexes].median())
    tables = {"strata": data.strata.table(), "medians": medians.reset_index(names="name")}
    if len(data.strata.names) > 1:
        followed = at_level(data.followed, industries, Notes())
        over_time = data.strata.kind == PERIODS

        def changes_between(first: str, second: str) -> pd.DataFrame:
            return _changes(results["summary"], counts, followed, first, second, over_time)

        tables["changes"] = CHANGES.of(for_each_comparison(data.strata, changes_between))
    return tables


def _changes(
    summary: pd.DataFrame,
    counts: Mapping[str, Counts],
    followed: pd.DataFrame,
    first: str,
    second: str,
    over_time: bool,
) -> pd.DataFrame:
    matches = _matches(followed, first, second)
    caution = NOT_MATCHED if over_time and matches.empty else ""
    survivors = grouped(matches, "industry")
    everyone = {name: counts[name].plants() for name in (first, second)}

    def jackknife(code: str, stratum: str) -> Jackknife:
        shares_of_all = everyone[stratum] / everyone[stratum].sum()
        return Jackknife.of(counts[stratum].plants(code), shares_of_all)

    by_industry = grouped(summary[summary[STRATUM].isin([first, second])], "industry")
    rows: list[dict[str, Any]] = []
    for code in ordered(by_industry):
        figures = by_industry[code].set_index(STRATUM)
        indexes = figures["eg_plants"]
        row = {"industry": code, "eg_from": indexes.get(first), "eg_to": indexes.get(second)}
        if figures["eg_low"].count() < 2:
            obstacles = {name: _obstacle(figures.loc[name]) for name in figures.index}
            rows.append(row | {"note": why_not_comparable(obstacles, first, second)})
            continue
        then = jackknife(code, first)
        now = jackknife(code, second)
        regions = survivors.get(code, matches.iloc[:0])[["position_x", "position_y"]].to_numpy()
        row["change"], row["se"] = change(then, now, regions[:, 0], regions[:, 1])
        sizes = figures["n"][first], figures["n"][second]
        row["resized"] = over_time and changed_greatly(*sizes)
        size_note = size_change(*sizes) if over_time else ""
        rows.append(row | {"note": f"{caution} {size_note}".strip()})
    table = CHANGES.of(rows)
    p_values = two_sided_p(table["change"], table["se"])
    margin = Z * table["se"]
    return table.assign(
        p_value=p_values,
        q_value=q_values(p_values),
        low=table["change"] - margin,
        high=table["change"] + margin,
    )


def _matches(followed: pd.DataFrame, first: str, second: str) -> pd.DataFrame:
    """The plants that are in one industry in both strata. An id that repeats goes row by row."""
    plant = ["plant", "industry"]

    def plants_in(stratum: str) -> pd.DataFrame:
        rows = followed[followed[STRATUM] == stratum]
        return rows.assign(repeat=rows.groupby(plant).cumcount())

    return plants_in(first).merge(plants_in(second), on=[*plant, "repeat"])


def _obstacle(figures: Any) -> str:
    """Why this row of the summary cannot be compared, or "" if it can."""
    if pd.isna(figures["eg_plants"]):
        return str(figures["note"])
    return f"A test needs {LEAST_PLANTS} plants." if pd.isna(figures["eg_low"]) else ""
