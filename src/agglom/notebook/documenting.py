"""The parts of the calls' docstrings that are written once: common arguments, and settings."""

import inspect
import re
from collections.abc import Callable
from textwrap import fill
from typing import Any, TypeVar

from agglom.core.settings import Section

Call = TypeVar("Call", bound=Callable[..., Any])

_COMMON = {
    "counts": "`region`, `industry` and `plants`; or `region` and a column for each industry; or "
    "one row a plant, with `industry` and either `region`, `lon` and `lat`, or point geometry. "
    "All rows are the reference population.",
    "regions": "A GeoDataFrame of polygons with `region`; or `region`, `area`, and `lon` and `lat` "
    "or `x` and `y`. It may have `name`, `economic_area` and `boundary`.",
    "links": "`from`, `to` and optionally `distance` in km; a networkx graph, whose edges may have "
    "`distance`; libpysal weights; a dict of neighbours; or an adjacency table, in which weight 0 "
    "is no link. All go by region codes. Links are added to contiguity.",
    "industries": 'A code, a pattern such as ``"31*"``, or a list of them. By default, all.',
    "by": "A column, such as year or city. Each of its values is a study of its own plants, and "
    "they are compared.",
    "by_kind": "Whether the values of `by` are `periods`, `places` or `classes`. By default it is "
    "detected.",
    "columns": 'Our column names and the frame\'s, as in ``{"industry": "naics"}``.',
    "crs": "The coordinate system of `x` and `y`. Without it they are km on a plane.",
    "digits": "Merge industry codes that share this many leading characters.",
    "min_establishments": "A smaller industry keeps its row, with a note and no figures.",
    "seed": "The seed of every random draw.",
    "cores": "The threads to use. By default, all. Results do not depend on it.",
    "stratum": "One value of `by`.",
    "ax": "The matplotlib axes to draw on. By default, those of a new figure.",
    "settings": "None is left: a misspelt keyword is refused, and the nearest one is named.",
}


def documented(section: type[Section] | None = None) -> Callable[[Call], Call]:
    """Complete a docstring's Parameters: one entry for each argument, in the signature's order."""
    fields = section.model_fields if section else {}
    meanings = _COMMON | {name: field.description or "" for name, field in fields.items()}

    def complete(call: Call) -> Call:
        text = inspect.getdoc(call) or ""
        found = re.search(r"(?s)Parameters\n-+\n(.*?)\n*(?=\nReturns\n)", text)
        if not found:
            return call  # Python was told to drop docstrings.
        written = dict(re.findall(r"(?m)^(\w+)\n((?: +.*\n?)+)", found[1]))
        entries = []
        for name, parameter in inspect.signature(call).parameters.items():
            meaning = " ".join((written.get(name) or meanings[name]).split())
            heading = f"**{name}" if parameter.kind is parameter.VAR_KEYWORD else name
            body = fill(meaning, 92, initial_indent="    ", subsequent_indent="    ")
            entries.append(f"{heading}\n{body}")
        before = text[: found.start(1)]
        after = text[found.end() :]
        call.__doc__ = before + "\n".join(entries) + "\n" + after
        return call

    return complete
