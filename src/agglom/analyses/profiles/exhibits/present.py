"""The tables, figures and layer of the profiles."""

from functools import partial

import pandas as pd

from agglom.analyses.profiles.exhibits import figures
from agglom.analyses.profiles.exhibits.rankings import (
    featured_regions,
    has_plants,
    main_growth,
    ranked_regions,
    specialities_in,
    strongest,
)
from agglom.analyses.profiles.results import INDUSTRIES, REGIONS, SHIFT_SHARE
from agglom.analyses.profiles.settings import Profiles
from agglom.core.phrases import examples
from agglom.core.results import Tables
from agglom.inputs.cells.codes import each, unmatched
from agglom.regional.regions import as_shapes
from agglom.regional.strata import tables_by_stratum
from agglom.report.names import region_labels
from agglom.report.output import Output
from agglom.report.view import View, highest_first

_LISTED = 20
_IN_LAYER = 3
_QUOTIENTS = ["location_quotient", "low", "high", "q_value", "employment_quotient"]


def exhibits(view: View[Profiles], out: Output) -> None:
    regions = view["regions"]
    if unknown := unmatched(view.figures.regions, set(regions["region"]) | set(regions["name"])):
        out.warn(f"has no region {examples(unknown)}.")
    if view.regions is not None and "x" in view.regions:
        _write_layer(view, out)
    labels = region_labels(regions)
    _present_growth(view, labels, out)
    featured = featured_regions(view)
    for part, of_stratum in out.each_stratum(view):
        _present_rankings(part, labels, of_stratum)
        _draw_maps(part, of_stratum)
        for code in featured:
            _present_region(part, code, labels, of_stratum)


def _present_region(view: View[Profiles], code: str, labels: pd.Series, out: Output) -> None:
    cells = view["industries"]
    cells = cells[cells["region"] == code]
    if cells.empty:
        return
    title = f"The leading industries of {labels[code]}"
    figure = partial(figures.profile_figure, cells, title, view.names)
    caption = "The leading industries of one region."
    out.figure("profile", figure, code, caption=caption)
    table = _cells_table(view, cells.head(_LISTED))
    out.table("profile", table, f"{title}, with 95% intervals.", code)


def _draw_maps(view: View[Profiles], out: Output) -> None:
    ranked = ranked_regions(view)
    has_index = ranked[["specialisation", "diversity", "krugman_employment"]].count().any()
    if not view.atlas or not has_index:
        return
    title = "Regions"
    if has_plants(view):
        title += f" with at least {view.names.counted(max(view.settings.min_plants, 1))}"
    figure = partial(figures.index_maps, view.atlas, ranked, title)
    caption = "Maps of the regions' indexes."
    out.figure("maps", figure, caption=caption)


def _cells_table(view: View[Profiles], cells: pd.DataFrame) -> pd.DataFrame:
    columns = [name for name in ["industry", "plants", *_QUOTIENTS] if cells[name].count()]
    return view.for_print(INDUSTRIES, cells, columns)


def _present_rankings(view: View[Profiles], labels: pd.Series, out: Output) -> None:
    first = strongest(view).head(_LISTED)
    if len(first):
        table = _cells_table(view, first)
        table.insert(0, "Region", first["region"].map(labels), allow_duplicates=True)
        caption = "The strongest specialities, one for each region."
        out.table("strongest_specialities", table, caption)
    ranked = ranked_regions(view)
    if not ranked["plants"].count():
        return
    ranked = ranked.assign(region=ranked["region"].map(labels))
    columns = ["region", "plants", "specialisation", "diversity", "specialities"]
    for index, word in {"specialisation": "specialised", "diversity": "diverse"}.items():
        table = view.for_print(REGIONS, ranked.nlargest(_LISTED, index), columns)
        out.table(f"most_{word}", table, f"The most {word} of the regions that are large enough.")


def _present_growth(view: View[Profiles], labels: pd.Series, out: Output) -> None:
    growth = main_growth(view)
    if growth.empty:
        return
    rows = highest_first(growth, "local")
    if len(rows) > 2 * _LISTED:
        rows = pd.concat([rows.head(_LISTED), rows.tail(_LISTED)])
    columns = ["region", "change", "national", "mix", "local"]
    table = view.for_print(SHIFT_SHARE, rows.assign(region=labels), columns)
    first, last, measure = growth.iloc[0][["from", "to", "measure"]]
    what = view.names.units if measure == "plants" else "jobs"
    caption = (
        f"Shift-share of the {what} from {first} to {last}: the highest and lowest local parts."
    )
    out.table("shift_share", table, caption)


def _write_layer(view: View[Profiles], out: Output) -> None:
    table = tables_by_stratum(view.by_stratum, lambda _, part: _with_specialities(part))["regions"]
    layer = as_shapes(view.map)[["region", "geometry"]].merge(table)
    layers = {"regions": layer[[*table.columns, "geometry"]]}
    out.layers("regions.gpkg", layers, "The regions with their indexes, for GIS.")


def _with_specialities(view: View[Profiles]) -> Tables:
    """One stratum's regions, with a column for each of their first specialities."""
    table = REGIONS.published_columns(view["regions"])
    cells = specialities_in(view)
    ranks = cells.groupby("region").cumcount() + 1
    for rank in range(1, _IN_LAYER + 1):
        of_rank = cells[ranks == rank]
        labels = each(of_rank["industry"], view.names.label).set_axis(of_rank["region"])
        table[f"speciality_{rank}"] = table["region"].map(labels).astype("str").fillna("")
    return {"regions": table}
