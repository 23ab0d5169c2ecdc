"""A notebook's plants, regions and links, as the chain that the workflow also goes through."""

from collections.abc import Mapping
from typing import Any

from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.settings import Section
from agglom.core.validation import validated
from agglom.notebook.frames import links_from, plants_from, regions_from
from agglom.regional.chain import RegionalData
from agglom.regional.settings import StrataKind


class _Kind(Section):
    by_kind: StrataKind | None


def regional_from(
    plants: Any,
    label: str,
    notes: Notes,
    *,
    regions: Any,
    links: Any = None,
    by: str | None,
    by_kind: str | None,
    columns: Mapping[str, str | None] | None,
    crs: Any,
    digits: int | None = None,
) -> RegionalData:
    """`label` is the name of the argument that holds the plants or their counts."""
    validated(_Kind, {"by_kind": by_kind}, "arguments")
    if by_kind and not by:
        raise InputError("by_kind= says what the values of by= are. Give by= too.")
    named = {**(columns or {}), "stratum": by}
    inputs = {}
    if regions is not None:
        in_map = {"stratum": str(by)} if by else {}
        if named.get("region") in list(getattr(regions, "columns", ())):
            in_map["region"] = str(named["region"])
        map_crs = str(crs) if crs and _has_columns(regions, "x", "y") else None
        inputs["regions"] = regions_from(regions, notes, columns=in_map, crs=map_crs)
        if map_crs and not _has_columns(plants, named.get("x") or "x", named.get("y") or "y"):
            crs = None  # It was meant for the map alone.
    # The chain tells counts from single plants by their columns, under either name.
    inputs[label] = plants_from(plants, label, notes, named, crs, digits)
    linked = links_from(links, notes)
    if linked is not None:
        inputs["links"] = linked
    return RegionalData(inputs, notes, by_kind)


def _has_columns(frame: Any, *names: str) -> bool:
    present = {str(name).casefold() for name in getattr(frame, "columns", ())}
    return all(name.casefold() in present for name in names)
