"""Tables for LaTeX. They need the booktabs package and no other."""

import re
from typing import Any

import pandas as pd

_SPECIAL = {letter: rf"\{letter}" for letter in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "[": "{[}",  # After a line break, a bracket or a star would be read as its argument.
    "]": "{]}",
    "*": "{*}",
    "`": r"\textasciigrave{}",
    "²": r"$^2$",
    "−": "$-$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
}
_GREEK = {"Γ": "Gamma", "Ψ": "Psi", "Δ": "Delta", "α": "alpha", "γ": "gamma", "δ": "delta"}
_GREEK |= {"ζ": "zeta", "μ": "mu", "τ": "tau", "ψ": "psi", "χ": "chi"}
_ESCAPES = str.maketrans(_SPECIAL | {letter: rf"$\{name}$" for letter, name in _GREEK.items()})
_WRAP_AFTER = 30
_ROWS_PER_PAGE = 45


def escaped(text: str) -> str:
    line = "".join(letter if letter.isprintable() else " " for letter in text)
    return re.sub("-(?=-)", "-{}", line.translate(_ESCAPES))


def latex_table(table: pd.DataFrame, caption: str) -> str:
    """One `table` environment, or several if the rows would overflow a page."""
    columns = [table.iloc[:, at] for at in range(table.shape[1])]
    alignment = "".join(map(_alignment, columns))
    header = " & ".join(_heading(str(column.name), _alignment(column)) for column in columns)
    rows = [" & ".join(cells) + r" \\" for cells in zip(*map(_cells, columns), strict=True)]
    size = r"\scriptsize\setlength{\tabcolsep}{3pt}" if len(columns) > 7 else r"\small"
    lines = []
    for start in range(0, max(len(rows), 1), _ROWS_PER_PAGE):
        lines += [r"\begin{table}[htbp]", rf"\centering{size}"]
        continued = " (continued)" if start > 0 else ""
        lines += [rf"\caption{{{escaped(caption)}{continued}}}\smallskip"]
        lines += [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", header + r" \\", r"\midrule"]
        lines += [*rows[start : start + _ROWS_PER_PAGE], r"\bottomrule", r"\end{tabular}"]
        lines += [r"\end{table}"]
    return with_font_note("\n".join(lines) + "\n")


def with_font_note(text: str) -> str:
    if re.search(r"[^\x00-\u017f\u2010-\u2026]", text):
        return (
            "% Holds text beyond Latin letters: use XeLaTeX or LuaLaTeX with a font for it.\n"
            + text
        )
    return text


def _heading(name: str, alignment: str) -> str:
    if len(name) <= 12 or " " not in name or alignment != "r":
        return escaped(name)
    middle = min(
        (m.start() for m in re.finditer(" ", name)), key=lambda at: abs(2 * at - len(name))
    )
    return rf"\shortstack[r]{{{escaped(name[:middle])}\\{escaped(name[middle + 1 :])}}}"


def _alignment(column: pd.Series) -> str:
    if pd.api.types.is_numeric_dtype(column):
        return "r"
    return r"p{0.32\linewidth}" if (column.astype("str").str.len() > _WRAP_AFTER).any() else "l"


def _cells(column: pd.Series) -> list[str]:
    return ["" if pd.isna(value) else _cell(value, column) for value in column]


def _cell(value: Any, column: pd.Series) -> str:
    if pd.api.types.is_bool_dtype(column):
        return "yes" if value else "no"
    if pd.api.types.is_integer_dtype(column):
        return str(value) if column.name == "Year" else f"{value:,}".replace("-", "$-$")
    if not pd.api.types.is_float_dtype(column):
        return escaped(str(value))
    typical = column[column != 0].abs().median()
    if pd.isna(typical) or typical < 1e-4:
        return "0" if value == 0 else "${} \\times 10^{{{:d}}}$".format(*_scientific(value))
    decimals = 1 if typical >= 10 else 3 if typical >= 0.01 else 5
    return f"{value:z,.{decimals}f}".replace("-", "$-$")


def _scientific(value: float) -> tuple[str, int]:
    mantissa, exponent = f"{value:.2e}".split("e")
    return mantissa, int(exponent)
