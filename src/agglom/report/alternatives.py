"""The comparison of the alternatives as a result file, a LaTeX table and a part of the page."""

import filecmp
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from agglom.core.atomic import write_json, write_text
from agglom.core.results import STRATUM, as_published, grouped
from agglom.report.agreement import ALTERNATIVES, agreement
from agglom.report.csv_files import write_csv
from agglom.report.latex import latex_table
from agglom.report.parts import PART, Part, read_part
from agglom.report.wording import format_number

_READING = (
    "Ranking is Spearman's correlation with the study's, and verdicts are those that stay the "
    "same, both over the industries, pairs, classes or regions that the two share."
)


def compare_alternatives(
    study: Mapping[str, Path],
    alternatives: Mapping[str, Mapping[str, Path]],
    by: str | None,
    folder: Path,
) -> None:
    """The mappings lead from each analysis to its folder of exhibits."""
    main = {analysis: read_part(path) for analysis, path in study.items()}
    others = {
        name: {
            a: None if _is_unchanged(path, study.get(a)) else read_part(path)
            for a, path in paths.items()
        }
        for name, paths in alternatives.items()
    }
    parts = [part for group in others.values() for part in group.values() if part]
    simulated = any(part.simulated for part in [*main.values(), *parts])
    table = agreement(main, others)
    _write_result(ALTERNATIVES.published_columns(table), by, simulated, folder)
    shown = _for_reading(table[table["leading"] & ~table["unchanged"]])
    caption = f"The study beside its alternatives. {_READING}"
    write_text(folder / "alternatives.tex", _latex(shown, caption, simulated))
    of_each = {
        name: rows.to_dict("records") for name, rows in grouped(shown, "Alternative").items()
    }
    data: dict[str, Any] = {name: of_each.get(name, []) for name in alternatives}
    write_json(folder / PART, vars(Part(simulated=simulated, how_tested=_READING, data=data)))


def _is_unchanged(folder: Path, of_study: Path | None) -> bool:
    """A step can run again and change no result. Its agreement would then be no finding."""
    if of_study is None:
        return False
    names = [path.name for suffix in ("csv", "parquet") for path in folder.glob(f"*.{suffix}")]
    same, _, _ = filecmp.cmpfiles(folder, of_study, names, shallow=False)
    return same == names


def _write_result(table: pd.DataFrame, by: str | None, simulated: bool, folder: Path) -> None:
    ALTERNATIVES.check(table)
    if by or (table[STRATUM] == "").all():  # An alternative may have strata that the study lacks.
        table = as_published(table, by)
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
