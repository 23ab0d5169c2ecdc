"""The sentences on localization."""

from dataclasses import replace

import pandas as pd

from agglom.analyses.localization.settings import Localization
from agglom.core.results import Tables
from agglom.curves.departures import departures
from agglom.report.curves.findings import Voice, curve_findings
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


def _voices(settings: Localization, names: Names) -> dict[str, Voice]:
    pairs = "pairs of workers" if settings.weighted else "pairs of plants"
    within = f"more {pairs}", f"fewer {pairs}"
    across = f"more {pairs} across the two", f"fewer {pairs} across the two"
    sites = "its sector's plants" if settings.sector_digits else "all plants"
    keys = {kind: columns for kind, (_, columns) in KINDS.items()}
    return {
        "summary": Voice(
            *(keys["summary"], "industry", "industries", *within),
            *(
                f"in random draws from the sites of {sites}",
                lambda code: f"industry {names.label(code)}",
            ),
        ),
        "groups": Voice(
            *(keys["groups"], "group", "groups", *within),
            "in random draws from the sites of the group's own industry",
            lambda code, group: f"the group '{group}' in {names.label(code)}",
        ),
        "pairs": Voice(
            *(keys["pairs"], "pair of industries", "pairs of industries", *across),
            _PAIR_DRAWS[settings.pair_sites],
            lambda first, second: f"the pair of {names.label(first)} and {names.label(second)}",
            "co-localized",
        ),
    }


def _of_ratios(voice: Voice, weighted: bool) -> Voice:
    """M and m are shares of neighbours, and a pair's go from the first industry to the second."""
    whose = "workers" if weighted else "plants"
    share = f"share of its own {whose} among its plants' neighbours"
    if "other" in voice.keys:
        share = f"share of the second's {whose} among the first's neighbours"
        voice = replace(voice, noun=f"ordered {voice.noun}", plural=f"ordered {voice.plural}")
    return replace(voice, more=f"a larger {share}", fewer=f"a smaller {share}")


def findings_of(rows: dict[str, pd.DataFrame], settings: Localization, names: Names) -> list[str]:
    voices, found = _voices(settings, names), []
    for kind, of_kind in rows.items():
        for of_neighbours in sorted(set(of_kind["of_neighbours"])) or [False]:
            voice = _of_ratios(voices[kind], settings.weighted) if of_neighbours else voices[kind]
            like_curves = of_kind[of_kind["of_neighbours"] == of_neighbours]
            found += curve_findings(like_curves, voice, settings)
    return list(dict.fromkeys(found))
