"""What a file holds, judged from its first rows."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from pathlib import Path

import pandas as pd

from agglom.core.errors import InputError
from agglom.inputs.cells.codes import bare
from agglom.inputs.cells.text import is_period, year_in
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.outline import FileSample
from agglom.inputs.files.payloads import payloads
from agglom.inputs.guesses import better_encodings
from agglom.inputs.publishers.gazetteer import has_fixed_layout
from agglom.inputs.publishers.recognition import publisher_of
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable, amended
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.candidates import ColumnSample, contents_of
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.words import suggests

_ANY_TABLE = Layout(
    "a table",
    {**layouts.PANEL.columns, **layouts.ESTABLISHMENTS.columns, **layouts.COUNTS.columns},
    (("none",),),
)
"""It finds the header. No table completes it, so the reading stops after the first rows."""
_KNOWN_BY_HEADER = (
    layouts.PATENTS,
    layouts.INVENTORS,
    layouts.CITATIONS,
    layouts.PATENT_SUPPLEMENT,
)
_LAND_COVER_WORDS = (
    "forest",
    "water",
    "wetland",
    "lake",
    "landcover",
    "land_cover",
    "landuse",
    "unusable",
)


@dataclass(frozen=True)
class FilePreview:
    """The top of one file."""

    path: Path
    sample: FileSample | None = None
    publisher: tuple[str, str] | None = None
    """A format, and the input that it serves."""
    is_raster: bool = False

    @classmethod
    def at(cls, path: Path) -> "FilePreview":
        source = Source(path=[str(path)])
        for _ in range(3):  # A member, a layer or an encoding may have to be chosen first.
            log = ReadLog(source)
            try:
                first = payloads(source, log)[0]
                if first.kind == "raster":
                    return cls(path, is_raster=True)
                if has_fixed_layout(first.head.decode("latin-1")):
                    return cls(path, publisher=("gazetteer", "places"))
                read_table(source, _ANY_TABLE, log)
            except InputError as error:
                if log.sample:
                    encoding = next(better_encodings(log.sample, log), None)
                    if not encoding:
                        return cls(path, log.sample, publisher_of(log.sample.header.names))
                    source = amended(source, encoding)
                elif isinstance(error, Fixable) and error.remedies:
                    source = amended(source, error.remedies[0])
                else:
                    raise
        raise InputError(f"{path.name}: no table was found in it.")

    @cached_property
    def columns(self) -> list[ColumnSample]:
        return list(contents_of(self.sample).values()) if self.sample else []

    @property
    def names(self) -> tuple[str, ...]:
        return self.sample.header.names if self.sample else ()

    @cached_property
    def shapes(self) -> str:
        """Point, LineString or Polygon, whichever most rows are, or nothing."""
        shapes = self.header_as(layouts.SHAPES).used.get("geometry")
        if not self.sample or shapes is None:
            return ""
        if hasattr(self.sample.body, "geom_type"):
            kinds = self.sample.body.geom_type.dropna()
        else:
            texts = self.sample.columns.get(shapes, pd.Series(dtype="str"))
            kinds = texts.str.extract(r"(?i)(point|line|polygon)")[0].dropna()
        commonest = str(kinds.mode()[0]).lower() if len(kinds) else ""
        for kind in ("Point", "LineString", "Polygon"):
            if kind[:4].lower() in commonest:
                return kind
        return ""

    @property
    def period(self) -> str | None:
        """The column of years, if there is one."""
        return next((c.name for c in self.columns if is_period(c.name) and c.holds_years), None)

    @property
    def has_years_across(self) -> bool:
        numeric = [column.name for column in self.columns if column.is_numeric]
        found = map(year_in, numeric)
        years = [year for year in found if year and "1800" < year < "2050"]
        return len(years) >= max(2, len(numeric) / 2)

    def header_as(self, layout: Layout) -> Header:
        return Header.of(self.names, replace(layout, wide=None), Source(path=[str(self.path)]))

    def hints_at(self, meaning: str) -> bool:
        return any(suggests(c.name, meaning) and len(c.values) for c in self.columns)

    def shares_codes_with(self, other: "FilePreview") -> bool:
        """Whether a column of each file has most of its codes in common with the other."""
        pairs = product(self._code_sets(), other._code_sets())
        return any(2 * len(ours & theirs) > min(len(ours), len(theirs)) for ours, theirs in pairs)

    def _code_sets(self) -> list[set[str]]:
        code_columns = [column for column in self.columns if column.holds_codes]
        return [set(map(bare, column.cells.unique())) for column in code_columns]

    def roles(self) -> list[str]:
        """The inputs that the file might be, the likeliest first."""
        if self.publisher:
            return [self.publisher[1]]
        if self.is_raster:
            return ["land_cover"]
        for layout in _KNOWN_BY_HEADER:
            if not self.header_as(layout).missing:
                return [layout.name]
        return self._roles_of_a_map() if self.shapes else self._roles_of_a_table()

    def _roles_of_a_map(self) -> list[str]:
        if self.shapes == "LineString":
            return ["roads"]
        of_plants = self.header_as(layouts.ESTABLISHMENTS).has("industry")
        if self.shapes == "Point":
            of_regions = self.header_as(layouts.REGIONS).has("region")
            if of_plants or self.hints_at("industry") or not of_regions:
                return ["establishments", "regions"]
            return ["regions", "establishments"]
        if any(word in self.path.name.lower() for word in _LAND_COVER_WORDS):
            return ["land_cover"]
        return ["establishments", "regions"] if of_plants else ["regions"]

    def _roles_of_a_table(self) -> list[str]:
        plants = self.header_as(layouts.ESTABLISHMENTS)
        counts = self.header_as(layouts.COUNTS)
        by_industry = plants.has("industry") or self.hints_at("industry")
        has_counts = counts.has("plants") and counts.has("region") and by_industry
        if not self.header_as(layouts.LINKS).missing:
            return ["links"]
        if has_counts and counts.theirs("plants").lower() != "obs_value":
            return ["counts"]
        if self._has_coordinates(plants):
            return self._roles_with_coordinates(plants)
        if self._is_list_of_names():
            return ["industry_names"]
        by_region = counts.has("region") or self.hints_at("region")
        if not (by_industry or by_region or self._has_keys()):
            return []
        if by_industry and self._lists_single_plants(plants, counts):
            return ["establishments", "counts"]
        if not (self.header_as(layouts.PANEL).missing or self._has_several_industries()):
            return ["panel"]
        over_time = self.has_years_across or self.period
        if over_time and not self._has_several_industries() and self._has_one_series():
            return ["panel", "counts"]
        return ["counts", "panel"] if over_time else ["counts"]

    def _roles_with_coordinates(self, plants: Header) -> list[str]:
        if plants.has("industry"):
            return ["establishments"]
        if "place" in self.names and not self.header_as(layouts.PLACES).missing:
            return ["places"]
        of_regions = self.header_as(layouts.REGIONS).has("region") or self.hints_at("region")
        if of_regions and not self._has_several_industries():
            return ["regions"]
        return ["establishments", "regions"]

    def _has_keys(self) -> bool:
        """Whether one or two columns of codes tell apart the rows of some numbers."""
        keys = [c.cells for c in self.columns if c.holds_codes or c.holds_years][:4]
        choices = [*combinations(keys, 1), *combinations(keys, 2)]
        distinct = (pd.concat(chosen, axis=1).duplicated().mean() < 0.1 for chosen in choices)
        return any(column.is_numeric for column in self.columns) and any(distinct)

    def _has_coordinates(self, plants: Header) -> bool:
        named = any(plants.has(a) and plants.has(b) for a, b in (("lon", "lat"), ("x", "y")))
        return named or (self.hints_at("lon") and self.hints_at("lat"))

    def _has_several_industries(self) -> bool:
        """Whether a column seems to divide the rows by industry."""
        return any(suggests(c.name, "industry") and len(c.values) > 1 for c in self.columns)

    def _is_list_of_names(self) -> bool:
        header = self.header_as(layouts.INDUSTRY_NAMES)
        if header.missing or sum(column.is_numeric for column in self.columns) > 2:
            return False
        return bool(self.columns[header.used["industry"]].cells.is_unique)

    def _has_one_series(self) -> bool:
        """Whether the numbers are one series, and not a column for each industry."""
        amounts = [c for c in self.columns if c.is_numeric and not c.holds_years]
        return self.has_years_across or self.hints_at("value") or len(amounts) <= 2

    def _lists_single_plants(self, plants: Header, counts: Header) -> bool:
        """With no column of plants, a region and industry recur, or there is nothing to count."""
        keys = [counts.used[name] for name in ("region", "industry") if name in counts.used]
        identifiers = [*keys, plants.used.get("id")]
        amounts = [
            column
            for at, column in enumerate(self.columns)
            if at not in identifiers and _may_hold_amounts(column)
        ]
        if not amounts:
            return True
        if len(keys) < 2 or not all(suggests(column.name, "employment") for column in amounts):
            return False
        keys += [at for at, column in enumerate(self.columns) if is_period(column.name)]
        cells = pd.DataFrame({at: self.columns[at].cells for at in keys})
        return plants.has("id") or bool(cells.duplicated().any())


def _may_hold_amounts(column: ColumnSample) -> bool:
    is_key = any(suggests(column.name, word) for word in ("region", "industry", "year"))
    return column.is_numeric and not is_key
