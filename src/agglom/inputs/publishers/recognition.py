"""Which publisher's layout a header belongs to."""

from collections.abc import Iterable

from agglom.inputs.cells.text import plain_name

_SIGNS = (
    ("qcew", "counts", "areafips owncode industrycode agglvlcode"),
    ("cbp", "counts", "fipstate fipscty est"),
    ("bea", "panel", "geofips geoname linecode"),
    ("tri", "establishments", "trifd latitude longitude"),
    ("tri", "establishments", "trifid latitude longitude"),
    ("tri", "establishments", "trifacilityid latitude longitude"),
    ("gazetteer", "places", "usps geoid name aland intptlat intptlong lsad"),
    ("nber", "patents", "patent gdate appyear nclass"),
    ("nber", "inventors", "patent lastnam firstnam postate"),
    ("patentsview", "patents", "patentid patenttype patentdate"),
    ("patentsview", "patents", "patentid applicationid filingdate"),
    ("patentsview", "patents", "patentid uspcsequence"),
    ("patentsview", "patents", "patentid cpcsequence"),
    ("patentsview", "patents", "patentid assigneeid assigneetype"),
    ("patentsview", "inventors", "patentid inventorid locationid"),
    ("patentsview", "inventors", "locationid disambigcity"),
    ("patentsview", "citations", "patentid citationpatentid"),
)
"""A format, the input that it serves, and names that only its header has together."""


def publisher_of(names: Iterable[str]) -> tuple[str, str] | None:
    """The format and the input."""
    present = set(map(plain_name, names))
    fitting = ((layout, served) for layout, served, signs in _SIGNS if {*signs.split()} <= present)
    return next(fitting, None)


def format_of(names: Iterable[str], input_name: str) -> str | None:
    found = publisher_of(names)
    return found[0] if found and found[1] == input_name else None
