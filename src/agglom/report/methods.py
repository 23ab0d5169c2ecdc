"""The methods text: a paragraph on the data, one from each analysis, and one on the software."""

from collections.abc import Iterator, Mapping
from typing import Any

from agglom import __version__
from agglom.core.phrases import listed
from agglom.report.latex_text import escaped, with_fonts
from agglom.report.parts import Part
from agglom.report.references import cite, short_reference, written
from agglom.report.shareable import changes_in_words, file_names, shareable

_MOST_LISTED = 12
_USAGE = r"""% For \usepackage{natbib} and \bibliography{agglom}.
% Without natbib, the next line makes the citations numbers.
\providecommand{\citet}[1]{\cite{#1}}

"""


def paragraphs(study: Mapping[str, Any], parts: Mapping[str, Part]) -> dict[str, str]:
    """By their headings, with citations as `cite` marks them."""
    settings = shareable(study)
    found = {"Data": " ".join(_data(settings, any(part.strata for part in parts.values())))}
    found |= {part.title or name.capitalize(): part.methods for name, part in parts.items()}
    if alternatives := settings.get("alternatives"):
        named = [f"{name} ({changes_in_words(changes)})" for name, changes in alternatives.items()]
        found["Robustness"] = f"We repeat the study under other settings: {listed(named)}."
    found["Software"] = (
        f"All results come from agglom {__version__}, by {cite('agglom')}, with the random seed "
        f"{settings['seed']}."
    )
    return {heading: text for heading, text in found.items() if text}


def as_text(paragraph: str) -> str:
    return written(paragraph, str, short_reference)


def as_latex(found: Mapping[str, str]) -> str:
    blocks = [
        rf"\paragraph{{{escaped(heading)}.}} " + written(text, escaped, r"\citet{{{}}}".format)
        for heading, text in found.items()
    ]
    return with_fonts(_USAGE + "\n\n".join(blocks) + "\n")


def _data(settings: Mapping[str, Any], of_industries: bool) -> Iterator[str]:
    inputs = settings["inputs"]
    if inputs:
        yield f"We use {listed([_input(name, source) for name, source in inputs.items()])}."
    for name, source in inputs.items():
        for verb in ("keep", "drop"):
            for column, values in source.get(verb, {}).items():
                rows = f"the rows whose {column} is {_some(values, 'or')}"
                yield f"Of the {name.replace('_', ' ')}, we {verb} {rows}."
    if of_industries:
        yield from _industries(settings["industries"])


def _input(name: str, source: Mapping[str, Any]) -> str:
    label = "simulated " if source.get("simulated") else ""
    return f"{label}{name.replace('_', ' ')} from {_some(file_names(source), 'and')}"


def _industries(chosen: Mapping[str, Any]) -> Iterator[str]:
    if digits := chosen.get("digits"):
        yield f"Industries are defined by the first {digits} digits of their codes."
    if chosen["include"] != ["*"]:
        yield f"We test the codes that match {_some(chosen['include'], 'or')}."
    if chosen["exclude"]:
        yield f"We do not test those that match {_some(chosen['exclude'], 'or')}."
    if chosen["include"] != ["*"] or chosen["exclude"]:
        yield "The other industries stay in the reference."


def _some(values: list[str], word: str) -> str:
    if len(values) > _MOST_LISTED:
        return f"{', '.join(values[:3])} {word} {len(values) - 3:,} others"
    return f" {word} ".join(filter(None, [", ".join(values[:-1]), *values[-1:]])) or "empty"
