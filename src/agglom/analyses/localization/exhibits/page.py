"""The localization tests' part of the page."""

from typing import Any

import pandas as pd

from agglom.core.results import STRATUM, Tables, grouped
from agglom.curves.departures import estimators_in
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, records, side_by_side
from agglom.report.parts import IndustryFigures

_KEYS = [STRATUM, "industry"]
_CARD = {
    "gamma": "Γ under {}",
    "p_value": "p under {}",
    "q_value": "q under {}",
    "first_departure": "First leaves the band of {}",
    "first_distance": "First excess under {} (km)",
}
_READING = (
    "Γ is how far the curve rises above chance. A curve that first leaves the band below has too "
    "few pairs at shorter distances than its excess."
)
_TITLES = {
    "groups": "Its groups, against its own sites",
    "pairs": "Its co-localization with other industries",
}
_LISTED = 10


def add_page(results: Tables, out: Exhibits) -> None:
    names = estimators_in(results["summary"])
    lead, rows = names[0], side_by_side(results["summary"], _KEYS)
    columns = {f"{lead}_gamma": f"Γ ({lead})", f"{lead}_p_value": f"p ({lead})"}
    columns |= {f"{lead}_first_departure": "Leaves band"} | {
        f"{n}_gamma": f"Γ ({n})" for n in names[1:2]
    }
    card = {"n": "Establishments"} | {
        f"{name}_{key}": label.format(name) for name in names for key, label in _CARD.items()
    }
    listed = {kind: _listed(results[kind], lead) for kind in _TITLES if kind in results}
    out.page(
        __file__,
        {"curves": packed_curves(results["curves"], _KEYS), "listed": listed},
        industries=IndustryFigures(records(rows), columns, card, _READING),
        estimators=names,
        listed={kind: _TITLES[kind] for kind in listed},
    )


def _listed(table: pd.DataFrame, estimator: str) -> dict[str, Any]:
    """Each industry's leading groups or partners."""
    rows, key = table[table["estimator"] == estimator], "group" if "group" in table else "other"
    if key == "other" and estimator in "KL":
        rows = pd.concat([rows, rows.assign(industry=rows["other"], other=rows["industry"])])
    rows = rows.dropna(subset="gamma").sort_values("gamma", ascending=False, kind="stable")
    shown = [key, "gamma", "p_value", "q_value", "first_departure", "first_distance"]
    found = {
        "\n".join(unit): [list(row.values()) for row in records(own[shown].head(_LISTED))]
        for unit, own in grouped(rows, _KEYS).items()
    }
    return {
        "heading": "Group" if key == "group" else "Partner",
        "estimator": estimator,
        "rows": found,
    }
