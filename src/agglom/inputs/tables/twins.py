"""Codes that differ only in case or spacing, such as Lyon and LYON."""

import re

import pandas as pd

from agglom.core.errors import Problem
from agglom.core.phrases import examples
from agglom.inputs.read_log import ReadLog
from agglom.inputs.tables.layouts import DIVISIONS
from agglom.inputs.tables.options import WRITTEN

_WORD = re.compile(r"[^\W\d_]{3}")


def without_twins(table: pd.DataFrame, label: str, log: ReadLog) -> pd.DataFrame:
    """Words take their commonest spelling. Short codes, such as a and A, may mean two things."""
    for name in table.columns.intersection(["region", "industry", *DIVISIONS]):
        heading = log.source.columns.get(name, name) if name in DIVISIONS else name
        twins = _commonest_spellings(table[name])
        words = {rare: usual for rare, usual in twins.items() if _WORD.search(rare)}
        if words:
            log.warn(label, f"Merged the spellings of '{heading}': {_pairs(words)}.")
            written = table.get(WRITTEN + name, table[name])
            merged = table[name].replace(words)
            table = table.assign(**{name: merged, WRITTEN + name: written})
        if codes := {rare: usual for rare, usual in twins.items() if rare not in words}:
            message = f"Codes of '{heading}' differ only in case, and count apart: {_pairs(codes)}."
            fields = {"column": name, "codes": codes}
            problem = Problem("codes_differ_in_case", label, message, fields=fields)
            log.warn_with_advice(problem, [{"recode": {name: codes}}])
    return table


def _commonest_spellings(codes: pd.Series) -> dict[str, str]:
    counts = codes.value_counts(sort=False)
    usual: dict[str, str] = {}
    twins = {}
    ranked = sorted(counts.items(), key=lambda item: (-item[1], str(item[0]).isupper(), item[0]))
    for code, _ in ranked:
        first = usual.setdefault(" ".join(str(code).casefold().split()), str(code))
        if first != code:
            twins[str(code)] = first
    return twins


def _pairs(twins: dict[str, str]) -> str:
    return examples(f"{rare} and {usual}" for rare, usual in twins.items())
