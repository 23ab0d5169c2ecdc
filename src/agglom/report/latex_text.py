"""Users' text in LaTeX, for a document that loads no package for it."""

import re
import unicodedata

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
_GREEK_SYMBOL = re.compile(rf"(?<![\u0370-\u03ff])[{''.join(_GREEK)}](?![\u0370-\u03ff])")
"""One that stands in no Greek word."""
_ESCAPES = str.maketrans(_SPECIAL)

_T1_SYMBOLS = {
    "«": "guillemetleft",
    "»": "guillemetright",
    "‹": "guilsinglleft",
    "›": "guilsinglright",
    "‚": "quotesinglbase",
    "„": "quotedblbase",
    "Ð": "DH",
    "ð": "dh",
    "Þ": "TH",
    "þ": "th",
    "Đ": "DJ",
    "đ": "dj",
    "Ŋ": "NG",
    "ŋ": "ng",
}
"""Characters that LaTeX's default font encoding, OT1, lacks and that T1 has."""
_WITH_OGONEK = "ĄąĘęĮįŲų"
_LATIN = re.compile("[\x00-\u017f\u0218-\u021b\u2010-\u2026‹›€]*")
_IN_NEITHER_ENCODING = "ĦħĸĿŀŉŦŧſ‗‛‟‣․‥"


def escaped(text: str) -> str:
    composed = unicodedata.normalize("NFC", text)  # pdfLaTeX takes no separate accents.
    line = "".join(letter if letter.isprintable() else " " for letter in composed)
    latex = line.translate(_ESCAPES)
    latex = _GREEK_SYMBOL.sub(lambda letter: rf"$\{_GREEK[letter[0]]}$", latex)
    return re.sub("-(?=-)", "-{}", latex)


def with_fonts(latex: str) -> str:
    """With the definitions that its characters need, or a first line that says what they need."""
    used = set(latex)
    lines = []
    if not _LATIN.fullmatch(latex) or used.intersection(_IN_NEITHER_ENCODING):
        lines.append(
            "% Holds text that pdfLaTeX lacks: use XeLaTeX or LuaLaTeX with a font for it."
        )
    definitions = [
        rf"\ProvideTextCommand{{\{name}}}{{OT1}}{{\UseTextSymbol{{T1}}{{\{name}}}}}"
        for character, name in _T1_SYMBOLS.items()
        if character in used
    ]
    if used.intersection(_WITH_OGONEK):
        definitions.append(r"\ProvideTextCommand{\k}{OT1}[1]{{\fontencoding{T1}\selectfont\k{#1}}}")
    if definitions:
        lines.append(r"% For a document without \usepackage[T1]{fontenc}:")
    return "\n".join([*lines, *definitions, latex])
