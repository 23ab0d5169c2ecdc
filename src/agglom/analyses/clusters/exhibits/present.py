"""The tables and figures of the cluster schemes."""

from functools import partial

import pandas as pd

from agglom.analyses.clusters.exhibits.figures import district_quotients, three_maps
from agglom.analyses.clusters.exhibits.findings import against_chance, main_district_changes
from agglom.analyses.clusters.exhibits.layers import write_layers
from agglom.analyses.clusters.exhibits.scheme import featured_schemes
from agglom.analyses.clusters.results import (
    CLUSTERS,
    DISTRICT_CHANGES,
    VERDICT_SHARES,
    real_schemes,
    shown,
)
from agglom.analyses.clusters.settings import Clusters
from agglom.core.indexes import location_quotient
from agglom.core.results import STRATUM
from agglom.report.output import Output
from agglom.report.strata import OverStrata
from agglom.report.view import View
from agglom.report.wording import too_few_draws

_OF_CLUSTERS = ["industry", "cluster", "label", "plants", "location_quotient", "p_value"]
_OF_DISTRICTS = ["industry", "label", "quotient_from", "quotient_to", "q_value"]
_MOST_DISTRICTS = 40


def exhibits(view: View[Clusters], out: Output) -> None:
    write_layers(view, out)
    if not too_few_draws(view.settings.draws, view.settings.alpha):
        _compare_strata(view, out)
    if "districts" in view:
        _present_districts(view, out)
    for part, of_stratum in out.each_stratum(view):
        if view.settings.draws:
            _list_significant(part, of_stratum)
        else:
            list_first_clusters(part, of_stratum)
        for code, scheme in featured_schemes(part, out).items():
            title = view.names.label(code)
            figure = partial(three_maps, scheme, title, view.names)
            caption = "Maps of one industry's clusters, density and containment."
            of_stratum.figure("maps", figure, code, caption=caption)


def list_first_clusters(view: View[Clusters], out: Output) -> None:
    clusters = _clusters_of_real_schemes(view)
    table = view.for_print(CLUSTERS, clusters[clusters["cluster"] <= 3], _OF_CLUSTERS)
    caption = f"The first three clusters, chance or not, of the {which_industries(view)}."
    out.table("leading_clusters", table, caption)


def which_industries(view: View[Clusters]) -> str:
    return f"industries with clusters {against_chance(view)}"


def _list_significant(view: View[Clusters], out: Output) -> None:
    rows = shown(_clusters_of_real_schemes(view)).groupby("industry").head(3)
    caption = f"The three leading significant clusters of the {which_industries(view)}."
    out.table("significant_clusters", view.for_print(CLUSTERS, rows, _OF_CLUSTERS), caption)


def _clusters_of_real_schemes(view: View[Clusters]) -> pd.DataFrame:
    real = real_schemes(view["summary"], view.settings.alpha)
    return real[["industry"]].merge(view["clusters"])


def _compare_strata(view: View[Clusters], out: Output) -> None:
    inside = "significant clusters" if view.settings.draws else "clusters"
    shares = view.for_print(
        VERDICT_SHARES,
        view["verdict_shares"].set_index("name"),
        ["with_clusters", "median_share"],
        {"median_share": f"Median share in {inside}"},
    )
    caution = f"rise with the number of {view.names.units}"
    out.table_of_strata(shares, f"Percentages. Both {caution}, so they do not show a change.")
    if len(view.get("districts", ())):
        sums = view["districts"].groupby(STRATUM)[["plants", "expected"]].sum()
        together = sums.assign(value=location_quotient(sums["plants"], sums["expected"]))
        series = {"All districts": together}
        out.figure_of_strata(OverStrata("Location quotient of all districts", series, baseline=1))
    else:
        chart = OverStrata.of_columns(f"Shares (%), which {caution}", shares)
        out.figure_of_strata(chart, on_page=False)


def _present_districts(view: View[Clusters], out: Output) -> None:
    changes = main_district_changes(view)
    first, last = view.strata.main_comparison()
    clearest = changes.head(_MOST_DISTRICTS)
    table = view.for_print(DISTRICT_CHANGES, clearest, _OF_DISTRICTS, {"label": "District"})
    caption = f"Districts' location quotients in {first} and {last}, the clearest changes first."
    out.table("district_changes", table, caption)
    districts = view["districts"]
    codes = [*changes["industry"], *districts["industry"]]
    for code in out.featured(codes, view.figures.industries, warn=False):
        rows = districts[districts["industry"] == code]
        title = view.names.label(code)
        figure = partial(district_quotients, rows, view.strata, str(view.by), title)
        caption = "One industry's leading districts through the periods."
        out.figure("districts", figure, code, caption=caption)
