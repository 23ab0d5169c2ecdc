"""The `inputs` section of a study file: where each input is, and how to read it."""

import glob
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from agglom.core.errors import InputError
from agglom.core.home import EXAMPLE_DATA
from agglom.core.settings import Codes, Section

EXAMPLE_PREFIX = "example:"
_FORMAT_INPUTS = {
    "cbp": ["counts"],
    "qcew": ["counts"],
    "bea": ["panel"],
    "tri": ["establishments"],
    "nber": ["patents", "inventors", "citations"],
    "patentsview": ["patents", "inventors", "citations"],
    "gazetteer": ["places", "fallback_places"],
}


class Source(Section):
    """One input. A bare path, or a list of paths, stands for `path`."""

    path: Codes = []
    """Files or patterns such as `plants/*.csv`, relative to the study file."""
    url: Annotated[str, Field(pattern=r"^https?://\S+$")] | None = None
    """An address to download once, in place of `path`."""
    sha256: Annotated[str, Field(pattern=r"^[0-9a-fA-F]{64}$")] | None = None
    """The checksum that the file must have."""
    format: Literal["cbp", "qcew", "bea", "tri", "nber", "patentsview", "gazetteer"] | None = None
    """An official layout."""
    columns: dict[str, str] = {}
    """Our column name, then the file's. An empty name says that the file has no such column."""
    sheet: str | list[str] | None = None
    """The sheet of a workbook. Several, or a pattern such as `*`, are stacked as files are."""
    layer: str | None = None
    """The layer of a map."""
    member: str | None = None
    """The file, or a pattern of files, inside a zip archive."""
    encoding: str | None = None
    """The text encoding, such as `cp932`. By default it is detected."""
    delimiter: Annotated[str, Field(min_length=1, max_length=1)] | None = None
    """The field separator. By default it is detected."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark. The other mark then separates thousands."""
    date_format: str | None = None
    """The form of dates, such as `%d/%m/%Y`."""
    crs: str | None = None
    """The coordinate system, such as `EPSG:5070`."""
    keep: dict[str, Codes] = {}
    """Keep only rows whose column matches one of these values or patterns."""
    drop: dict[str, Codes] = {}
    """Drop rows whose column matches one of these values or patterns."""
    drop_duplicates: bool | Literal["per_industry"] = False
    """Keep only the first row of each id. With `per_industry`, a plant stays in every industry
    that lists it, and is one site."""
    recode: dict[str, dict[str, str]] = {}
    """For a column, old values and their replacements. `{"R*": "*"}` strips a prefix."""
    pad: dict[str, Annotated[int, Field(ge=0, le=30)]] = {}
    """For a column, the width to which leading zeros are restored. 0 leaves codes alone."""
    scale: dict[str, Annotated[float, Field(gt=0)]] = {}
    """For a column, a factor, such as `{area: 1e-6}` for square metres."""
    nested: Literal["finest", "separate"] | None = None
    """Where codes such as 31 and 311 both occur: keep the finest, or treat all as separate."""
    withheld: Literal["drop"] | None = None
    """`drop` leaves out withheld counts, or a panel's incomplete regions, in place of an error."""
    classes: Literal["uspc", "cpc"] | None = None
    """The system of classes of PatentsView's patents. By default, that of the tables given. With
    both, `cpc` if some patents are too recent for `uspc`."""
    unusable: Annotated[list[int], Field(min_length=1)] | None = None
    """The classes of a land-cover raster on which no plant can stand."""
    simulated: bool = False
    """Label every result from this input as simulated."""

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if bool(self.path) == bool(self.url):
            raise ValueError("give either path or url")
        return self

    def anchored(self, folder: Path) -> "Source":
        """The same source with absolute paths and its patterns expanded."""
        paths = [str(path) for name in self.path for path in _expand(name, folder)]
        return self.model_copy(update={"path": list(dict.fromkeys(paths))})


def _expand(name: str, folder: Path) -> list[Path]:
    if name.startswith(EXAMPLE_PREFIX):
        return [EXAMPLE_DATA / name.removeprefix(EXAMPLE_PREFIX)]
    written = Path(name).expanduser()
    if (folder / written).exists() or not glob.has_magic(name):
        return [(folder / written).resolve()]
    matches = sorted(glob.glob(str(written), root_dir=folder))  # noqa: PTH207
    if not matches:
        raise InputError(f"No file matches {name} in {folder}. Paths are relative to the study.")
    return [(folder / match).resolve() for match in matches]


def _from_shorthand(value: Any) -> Any:
    if isinstance(value, str) and value.startswith(("http://", "https://")):
        return {"url": value}
    return {"path": value} if isinstance(value, str | list) else value


Input = Annotated[
    Source | None,
    BeforeValidator(_from_shorthand, json_schema_input_type=Source | str | list[str] | None),
]


class Inputs(Section):
    """The study's files."""

    establishments: Input = None
    """One row a plant."""
    counts: Input = None
    """Plants by region and industry. By default, establishments placed in regions."""
    regions: Input = None
    """A map, or a table of centres and areas."""
    centres: Input = None
    """Centres and areas that replace those of the map."""
    links: Input = None
    """Links between regions, added to contiguity."""
    roads: Input = None
    """Lines along which links are measured."""
    land_cover: Input = None
    """A raster, or polygons of unusable land."""
    industry_names: Input = None
    """Names and groups of industries."""
    panel: Input = None
    """A value by region and year."""
    panel_regions: Input = None
    """The panel's regions. By default, `regions`."""
    panel_links: Input = None
    """Links between the panel's regions. By default, `links` where they apply."""
    patents: Input = None
    """One row a patent."""
    patent_supplement: Input = None
    """Application dates and subclasses that the patents file lacks."""
    inventors: Input = None
    """One row an inventor of a patent."""
    citations: Input = None
    """One row a citation."""
    places: Input = None
    """The places in which inventors live. Not needed if they have coordinates."""
    fallback_places: Input = None
    """A second gazetteer, for towns that `places` does not name."""

    @model_validator(mode="after")
    def _formats_fit(self) -> Self:
        for name, source in self.given().items():
            if source.format and name not in _FORMAT_INPUTS[source.format]:
                served = ", ".join(_FORMAT_INPUTS[source.format])
                raise ValueError(f"format '{source.format}' is for {served}, not for {name}")
        return self

    def given(self) -> dict[str, Source]:
        return {name: source for name, source in self if source is not None}
