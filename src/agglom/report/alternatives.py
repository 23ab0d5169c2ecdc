"""The comparison of the alternatives as a result file, a LaTeX table and a part of the page."""

import filecmp
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from agglom.core.atomic import write_json, write_text
from agglom.core.results import STRATUM, as_published, grouped
from agglom.report.agreement import ALTERNATIVES, AlternativePart, agreement
from agglom.report.csv_files import write_csv
from agglom.report.latex import latex_table
from agglom.report.parts import PART, Part, read_part
from agglom.report.wording import format_number

_READING = (
    "Ranking is Spearman's correlation with the study's, and verdicts are those that stay the "
    "same, both over the industries, pairs, classes or regions that the two share."
)


@dataclass(frozen=True)
class ComparedStudy:
    """The study, or one of its alternatives."""

    by: str | None
    exhibits: Mapping[str, Path]
    """Each analysis's folder of exhibits."""


def compare_alternatives(
    study: ComparedStudy, alternatives: Mapping[str, ComparedStudy], folder: Path
) -> None:
    main = {analysis: read_part(path) for analysis, path in study.exhibits.items()}
    others = {name: _parts(alternative, study) for name, alternative in alternatives.items()}
    parts = list(main.values()) + [one.part for group in others.values() for one in group.values()]
    simulated = any(part.simulated for part in parts)
    table = agreement(main, others)
    has_other_strata = any(other.by not in (None, study.by) for other in alternatives.values())
    heading = STRATUM if has_other_strata else study.by
    _write_result(ALTERNATIVES.published_columns(table), heading, simulated, folder)
    shown = _for_reading(table[table["leading"] & ~table["unchanged"]])
    caption = f"The study beside its alternatives. {_READING}"
    write_text(folder / "alternatives.tex", _latex(shown, caption, simulated))
    of_each = {
        name: rows.to_dict("records") for name, rows in grouped(shown, "Alternative").items()
    }
    data: dict[str, Any] = {name: of_each.get(name, []) for name in alternatives}
    write_json(folder / PART, vars(Part(simulated=simulated, how_tested=_READING, data=data)))


def _parts(alternative: ComparedStudy, study: ComparedStudy) -> dict[str, AlternativePart]:
    parts = {}
    for analysis, folder in alternative.exhibits.items():
        unchanged = analysis in study.exhibits and _are_alike(folder, study.exhibits[analysis])
        parts[analysis] = AlternativePart(read_part(folder), unchanged, alternative.by == study.by)
    return parts


def _are_alike(folder: Path, other: Path) -> bool:
    """A step can run again and change no result. Its agreement would then be no finding."""
    names = _result_files(folder)
    if names != _result_files(other):
        return False
    same, _, _ = filecmp.cmpfiles(folder, other, names, shallow=False)
    # As JSON, two missing values are equal.
    same_measures = json.dumps(read_part(folder).measures) == json.dumps(read_part(other).measures)
    return same == names and same_measures


def _result_files(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.iterdir() if path.suffix in (".csv", ".parquet"))


def _write_result(table: pd.DataFrame, heading: str | None, simulated: bool, folder: Path) -> None:
    """`heading` is that of the strata. Without one, their column is left out."""
    ALTERNATIVES.check(table)
    table = as_published(table, heading)
    write_csv(folder / ALTERNATIVES.file, table.assign(simulated=True) if simulated else table)


def _latex(shown: pd.DataFrame, caption: str, simulated: bool) -> str:
    table = shown.drop(columns=["Analysis", "Note"])
    table["Alternative"] = table["Alternative"].mask(table["Alternative"].duplicated(), "")
    return latex_table(table, f"{caption} Simulated data." if simulated else caption)


def _for_reading(table: pd.DataFrame) -> pd.DataFrame:
    rows = [
        (
            row["alternative"],
            row["analysis"].capitalize(),
            f"{row['measure']} ({row[STRATUM]})" if row[STRATUM] else row["measure"],
            _figure(row["main_value"]),
            _figure(row["value"]),
            _agreement(row),
            row["note"],
        )
        for row in table.to_dict("records")
    ]
    headings = ["Alternative", "Analysis", "Figure", "Study", "Value", "Agreement", "Note"]
    return pd.DataFrame(rows, columns=headings, dtype="str")


def _figure(value: float) -> str:
    if pd.isna(value):
        return ""
    return f"{value:,.0f}".replace("-", "−") if abs(value) >= 100 else format_number(value, 3)


def _agreement(row: Mapping[Any, Any]) -> str:
    if pd.notna(row["rank_correlation"]):
        return f"Ranking {row['rank_correlation']:z.2f}".replace("-", "−")
    if pd.notna(row["verdict_agreement"]):
        return f"{round(row['verdict_agreement'] * row['units']):,} of {row['units']:,} verdicts"
    return ""
