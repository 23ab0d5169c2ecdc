"""The references of agglom.bib, and citing them in a sentence."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from agglom.core.phrases import listed

BIBLIOGRAPHY = Path(__file__).with_name("agglom.bib")
_CITATION = re.compile("\x02(\\w+)\x03")
"""Between control characters, so that no user's text is taken for one."""


def cite(key: str) -> str:
    """What stands in a sentence for "Authors (year)", until it is written as text or as LaTeX."""
    if key not in _entries():
        raise KeyError(f"{BIBLIOGRAPHY.name} has no entry {key}")
    return f"\x02{key}\x03"


def written(text: str, words: Callable[[str], str], citation: Callable[[str], str]) -> str:
    """The text with its citations' keys, and the words between them, put through these."""
    pieces = _CITATION.split(text)
    converted = []
    for at, piece in enumerate(pieces):
        is_key = at % 2 == 1
        converted.append(citation(piece) if is_key else words(piece))
    return "".join(converted)


def cited_in(texts: Iterable[str]) -> list[str]:
    return sorted({key for text in texts for key in _CITATION.findall(text)})


def short_reference(key: str) -> str:
    entry = _entries()[key]
    names = [author.partition(",")[0] for author in entry["author"].split(" and ")]
    authors = listed(names) if len(names) < 3 else f"{names[0]} et al."
    return f"{authors} ({entry['year']})"


def full_reference(key: str) -> str:
    entry = _entries()[key]
    names = [" ".join(reversed(author.split(", "))) for author in entry["author"].split(" and ")]
    if "journal" in entry:
        issue = f"({entry['number']})" if "number" in entry else ""
        where = f"{entry['journal']} {entry['volume']}{issue}, {entry['pages'].replace('--', '–')}"
    else:
        series = " ".join(entry[field] for field in ("type", "number") if field in entry)
        where = ", ".join(
            filter(None, [entry.get("howpublished"), series, entry.get("institution")])
        )
    title = f"“{entry['title']}”" if "title" in entry else ""
    return ", ".join(filter(None, [f"{listed(names)} ({entry['year']})", title, where]))


@cache
def _entries() -> dict[str, dict[str, str]]:
    """The fields of each entry of the bibliography, by its key. The file has one field a line."""
    found = re.findall(r"^@\w+\{(\w+),\n(.*?)^\}", BIBLIOGRAPHY.read_text("utf-8"), re.M | re.S)
    entries = {}
    for key, fields in found:
        without_braces = re.sub("[{}]", "", fields)
        entries[key] = dict(re.findall(r"^ +(\w+) = (.*),$", without_braces, re.M))
    return entries
