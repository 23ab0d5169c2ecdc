"""The localization tests' part of the page."""

from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, records, side_by_side
from agglom.report.parts import IndustryFigures

_COLUMNS = {"L_gamma": "Γ (L)", "L_p_value": "p (L)", "K_gamma": "Γ (K)"}
_CARD = {"n": "Establishments"} | {
    f"{estimator}_{key}": label.format(estimator)
    for estimator in "KL"
    for key, label in {
        "gamma": "Γ under {}",
        "p_value": "p under {}",
        "q_value": "q under {}",
        "first_distance": "First distance under {} (km)",
    }.items()
}
_READING = "Γ is how far the density rises above chance; 0 means not localized."


def add_page(results: Tables, out: Exhibits) -> None:
    rows = records(side_by_side(results["summary"], ["industry"]))
    data = {"curves": packed_curves(results["curves"], ["industry"])}
    out.page(__file__, data, industries=IndustryFigures(rows, _COLUMNS, _CARD, _READING))
