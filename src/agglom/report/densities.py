"""Tables and figures of K and L tests, for establishments and for citations alike."""

import pandas as pd
from matplotlib.figure import Figure

from agglom.report.style import COLUMN, ESTIMATOR_COLOURS, GREY, INK, PAGE, canvas, headline

MURATA = "Murata, Nakajima and Tamura (2016), “Testing for localization: A new approach”"
BAND_REFERENCES = {
    "erl": ["Myllymäki et al. (2017), for global bands by extreme rank length"],
    "duranton_overman": [],
}


def localized_sets(summary: pd.DataFrame, unit: str) -> tuple[int, set[str], set[str]]:
    """The number of units tested, and those that K and that L find localized."""
    found = summary[summary["localized"].fillna(False)]
    by_k, by_l = (set(found.loc[found["estimator"] == name, unit]) for name in "KL")
    return summary.dropna(subset="gamma")[unit].nunique(), by_k, by_l


def k_against_l(summary: pd.DataFrame, unit: str) -> pd.DataFrame:
    tested, by_k, by_l = localized_sets(summary, unit)
    dispersed = summary[summary["psi"] > 0].groupby("estimator").size()
    return pd.DataFrame(
        {
            "Estimator": ["K", "L"],
            "Tested": tested,
            "Localized": [len(by_k), len(by_l)],
            "Localized (%)": [100 * len(found) / max(tested, 1) for found in (by_k, by_l)],
            "By this one only": [len(by_k - by_l), len(by_l - by_k)],
            "Dispersed": [dispersed.get(name, 0) for name in "KL"],
        }
    )


def top_by_gamma(summary: pd.DataFrame, unit: str, estimator: str, most: int = 20) -> pd.DataFrame:
    found = summary[summary["gamma"] > 0]
    ranks = found.groupby("estimator")["gamma"].rank(ascending=False, method="min")
    found, other = found.assign(rank=ranks), "L" if estimator == "K" else "K"
    top = found[found["estimator"] == estimator].sort_values("rank", kind="stable").head(most)
    other_ranks = found[found["estimator"] == other].set_index(unit)["rank"]
    return pd.DataFrame(
        {
            unit.capitalize(): top[unit],
            "n": top["n"],
            "Γ": top["gamma"],
            "p": top["p_value"],
            f"Rank by {estimator}": top["rank"].astype("Int64"),
            f"Rank by {other}": top[unit].map(other_ranks).astype("Int64"),
        }
    )


def ranked_units(summary: pd.DataFrame, unit: str) -> list[str]:
    """The tested units, the most localized under L first."""
    tested = summary[summary["estimator"] == "L"].dropna(subset="gamma")
    return list(tested.sort_values("gamma", ascending=False, kind="stable")[unit])


def share_by_distance(curves: pd.DataFrame) -> pd.DataFrame:
    """The percentage of units above their upper global band, where all share one grid."""
    above = 100.0 * (curves["observed"] > curves["global_high"])
    shares = above.groupby([curves["distance"], curves["estimator"]]).mean().unstack()
    shares = shares.reindex(columns=["K", "L"]).add_suffix(" (%)")
    return shares.rename_axis(index="Distance (km)", columns=None).reset_index()


def share_figure(shares: pd.DataFrame, units: str) -> Figure:
    figure, axes = canvas(COLUMN, 2.4)
    for name, dashes in (("K", "--"), ("L", "-")):
        style = {"color": ESTIMATOR_COLOURS[name], "linestyle": dashes}
        axes.plot(shares["Distance (km)"], shares[f"{name} (%)"], label=f"{name}-density", **style)
    axes.set(xlabel="Distance (km)", ylabel=f"{units} localized (%)", ylim=(0, None))
    axes.margins(x=0)
    axes.legend()
    return figure


def curves_figure(curves: pd.DataFrame, title: str) -> Figure:
    """One unit's K and L curves with their bands (Murata et al. 2016, Figure 2)."""
    figure, panels = canvas(PAGE, 2.8, 1, 2, sharey=True)
    for axes, (name, colour) in zip(panels, ESTIMATOR_COLOURS.items(), strict=True):
        curve = curves[curves["estimator"] == name].set_index("distance")
        band = {"color": GREY, "alpha": 0.2, "linewidth": 0, "label": "Global band"}
        axes.fill_between(curve.index, curve["global_low"], curve["global_high"], **band)
        axes.plot(curve["local_low"], ":", color=INK, linewidth=0.7, label="Local band")
        axes.plot(curve["local_high"], ":", color=INK, linewidth=0.7)
        axes.plot(curve["observed"], color=colour, label="Observed")
        axes.set(title=f"{name}-density", xlabel="Distance (km)")
        axes.margins(x=0)
        axes.legend(reverse=True)
    panels[0].set_ylabel("Density (per km)")
    headline(figure, title)
    return figure
