"""The sentences on localization."""

import pandas as pd

from agglom.analyses.localization.settings import Localization
from agglom.core.results import Tables
from agglom.report.findings import Voice, curve_findings, departures
from agglom.report.names import Names

KINDS = {
    "summary": ("curves", ["industry"]),
    "groups": ("group_curves", ["industry", "group"]),
    "pairs": ("pair_curves", ["industry", "other"]),
}
_PAIR_DRAWS = {
    "conditional": "when either industry is moved at random and the other stays (two separate "
    "clusters also give such an excess, at the distance between them)",
    "all": "when both are moved at random, which also happens if just one of them clusters",
    "own": "when the two swap their sites at random",
}


def departures_of(results: Tables) -> dict[str, pd.DataFrame]:
    """For each kind of unit that one stratum's results have."""
    kinds = ((kind, *parts) for kind, parts in KINDS.items() if kind in results)
    return {kind: departures(results[kind], results[curves], keys) for kind, curves, keys in kinds}


def voices_of(settings: Localization, names: Names) -> dict[str, Voice]:
    pairs = "pairs of workers" if settings.weighted else "pairs of plants"
    sites = "its sector's plants" if settings.sector_digits else "all plants"
    keys = {kind: own for kind, (_, own) in KINDS.items()}
    return {
        "summary": Voice(
            *(keys["summary"], "industry", "industries", pairs),
            *(
                f"in random draws from the sites of {sites}",
                lambda code: f"industry {names.label(code)}",
            ),
        ),
        "groups": Voice(
            *(keys["groups"], "group", "groups", pairs),
            "in random draws from the sites of the group's own industry",
            lambda code, group: f"the group '{group}' in {names.label(code)}",
        ),
        "pairs": Voice(
            *(
                keys["pairs"],
                "pair of industries",
                "pairs of industries",
                f"{pairs} across the two",
            ),
            _PAIR_DRAWS[settings.pair_sites],
            lambda first, second: f"the pair of {names.label(first)} and {names.label(second)}",
            "co-localized",
        ),
    }


def findings_of(rows: dict[str, pd.DataFrame], settings: Localization, names: Names) -> list[str]:
    voices = voices_of(settings, names)
    found = (text for kind in rows for text in curve_findings(rows[kind], voices[kind], settings))
    return list(dict.fromkeys(found))
