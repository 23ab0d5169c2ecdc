"""The sentences that set our results beside the published ones."""

import numpy as np
import pandas as pd

from agglom.report.view import View


def headlines(view: View[None]) -> dict[str, str]:
    sentences = {}
    if "boundary_bias" in view:
        row = _middle_bandwidth(view)
        sentences["boundary_bias"] = (
            f"Smoothed over {row['bandwidth']:g} km, Duranton and Overman's curve misses the true "
            f"density of the closest pairs by {abs(row['k_bias']):.1%}, and Murata et al.'s by "
            f"{abs(row['l_bias']):.1%}."
        )
    if "cluster_patterns" in view:
        table = view["cluster_patterns"]
        ours = " and ".join(f"{extent:.1%}" for extent in table["global_extent"])
        published = " and ".join(f"{extent:.1%}" for extent in table["published_extent"])
        sentences["cluster_patterns"] = (
            f"The clusters of Mori and Smith's two patterns stretch over {ours} of the map, "
            f"against {published} in their paper."
        )
    if "sec_simulation" in view:
        table = view["sec_simulation"]
        sentences["sec_simulation"] = (
            f"Our correlations differ from the {len(table)} in Di Giacinto and Pagnini's Table D1 "
            f"by {_mean_gap(table):.3f} on average, and {_same_signs(table)} have the same sign."
        )
    return sentences


def how_tested(view: View[None]) -> str:
    return "Each experiment is run afresh from the paper's description of it."


def findings(view: View[None]) -> list[str]:
    sentences = []
    if "boundary_bias" in view:
        row = _middle_bandwidth(view)
        sentences.append(
            f"At distance zero and a bandwidth of {row['bandwidth']:g} km, the K-density is off by "
            f"{row['k_bias']:.1%} and the L-density by {row['l_bias']:.1%}."
        )
    if "cluster_patterns" in view:
        first = _pattern(view["cluster_patterns"].iloc[0])
        second = _pattern(view["cluster_patterns"].iloc[1])
        sentences.append(
            f"Of Mori and Smith's two patterns, one has {first}; the other has {second}."
        )
    if "sec_simulation" in view:
        table = view["sec_simulation"]
        sentences.append(
            f"Table D1 of Di Giacinto and Pagnini has a mean absolute gap of "
            f"{_mean_gap(table):.3f} from ours, and {_same_signs(table)} of its {len(table)} signs "
            "agree."
        )
    return sentences


def _middle_bandwidth(view: View[None]) -> pd.Series:
    table = view["boundary_bias"]
    return table.iloc[len(table) // 2]


def _pattern(row: pd.Series) -> str:
    return (
        f"D = {row['d_index']:.3f}, extent {row['global_extent']:.3f} and density "
        f"{row['local_density']:.2f}"
    )


def _mean_gap(table: pd.DataFrame) -> float:
    return float((table["correlation"] - table["published"]).abs().mean())


def _same_signs(table: pd.DataFrame) -> int:
    return int(np.sum(np.sign(table["correlation"]) == np.sign(table["published"])))
