"""The `inputs` section of a study file: where each input is, and how to read it."""

import glob
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from agglom.core.errors import InputError
from agglom.core.home import EXAMPLE_DATA
from agglom.core.settings import Codes, Listed, Section
from agglom.core.urls import is_url
from agglom.inputs.companions import companion_files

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


class Position(Section):
    """A column by its place, since a bare number is a name."""

    position: Annotated[int, Field(ge=1)]
    """Counted from 1."""


class FilePart(Section):
    """A column that holds a part of the name of each row's file or sheet."""

    file: str
    """A pattern, such as `counts_*.csv`. The part is what its last `*` stands for."""


Part = str | Position | FilePart


def _describes_column(given: Any) -> Any:
    """One message in place of pydantic's one for each form."""
    for part in given if isinstance(given, list) and given else [given]:
        if isinstance(part, dict) and set(part) == {"position"}:
            valid = str(part["position"]).isdecimal() and int(part["position"]) > 0
        elif isinstance(part, dict) and set(part) == {"file"}:
            valid = isinstance(part["file"], str) and "*" in part["file"]
        else:
            valid = isinstance(part, str | int | float | Position | FilePart)
        if not valid:
            raise ValueError(
                'give a name, {position: 2} counted from 1, {file: "counts_*.csv"} with a *, or '
                "a list of these to join"
            )
    return given


def _header_rows(numbers: list[int]) -> list[int]:
    if len(numbers) > 1 and (0 in numbers or numbers != sorted(set(numbers))):
        raise ValueError("list the rows from the top, counted from 1")
    return numbers


def _data_rows(bounds: tuple[int, int | None]) -> tuple[int, int | None]:
    if bounds[0] < 1 or (bounds[1] is not None and bounds[1] < bounds[0]):
        raise ValueError("give the first row and then the last, counted from 1")
    return bounds


_HeaderRows = Annotated[
    list[Annotated[int, Field(ge=0, le=10_000)]],
    Field(min_length=1),
    Listed,
    AfterValidator(_header_rows),
]


class Source(Section):
    """One input. A bare path, or a list of paths, stands for `path`."""

    path: Codes = []
    """Files or patterns such as `plants/*.csv`, relative to the study file."""
    url: Annotated[str, Field(pattern=r"^https?://\S+$")] | None = None
    """An address to download once, in place of `path`."""
    sha256: Annotated[str, Field(pattern=r"^[0-9a-fA-F]{64}$")] | None = None
    """The checksum that the file must have."""
    user_agent: Annotated[str, Field(pattern=r"^[!-~][ -~]{0,199}$")] | None = None
    """Added to a download's User-Agent, such as the email address that some publishers ask for."""
    format: Literal["cbp", "qcew", "bea", "tri", "nber", "patentsview", "gazetteer"] | None = None
    """An official layout."""
    columns: dict[str, Annotated[Part | list[Part], BeforeValidator(_describes_column)]] = {}
    """Our column name, then the file's: a name, `{position: 2}`, `{file: "counts_*.csv"}` for a
    part of the file's name, or a list to join. An empty name says that there is no such column."""
    header: _HeaderRows | None = None
    """The row, or rows, that hold the names, or 0 for none. By default it is detected."""
    rows: Annotated[tuple[int, int | None], AfterValidator(_data_rows)] | None = None
    """The first and last row of data. `null` for the last reads to the end."""
    across: Literal["industry", "region", "year"] | None = None
    """What a wide table's columns are. By default, industries of counts and years of a panel."""
    fill_down: Codes = []
    """Columns whose empty cells repeat the one above."""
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
    repeats: Literal["add"] | None = None
    """`add` sums the rows of counts that repeat a region and an industry."""
    recode: dict[str, dict[str, str] | str] = {}
    """For a column, old values and their replacements, or the path of a table with these two
    columns. `{"R*": "*"}` strips a prefix, and `{2}` is what the second `*` matched."""
    pad: dict[str, Annotated[int, Field(ge=0, le=30)]] = {}
    """For a column, the width to which leading zeros are restored. 0 leaves codes alone."""
    scale: dict[str, Annotated[float, Field(gt=0)]] = {}
    """For a column, a factor, such as `{area: 1e-6}` for square metres."""
    nested: Literal["finest", "separate"] | None = None
    """Where codes such as 31 and 311 both occur: keep the finest, or treat all as separate."""
    withheld: Literal["drop"] | None = None
    """`drop` leaves out withheld counts, or a panel's incomplete regions, in place of an error."""
    total: Annotated[int, Field(gt=0)] | None = None
    """The published number of plants. A gap above 1% is an error."""
    classes: Literal["uspc", "cpc"] | None = None
    """The system of classes of PatentsView's patents. By default, that of the tables given. With
    both, `cpc` if some patents are too recent for `uspc`."""
    unusable: Annotated[list[int], Field(min_length=1)] | None = None
    """The classes of a land-cover raster on which no plant can stand."""
    simulated: bool = False
    """Label every result from this input as simulated."""
    industry_digits: SkipJsonSchema[int | None] = None
    """No key of a study: it hands `industries.digits` on to the reader of counts."""

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if bool(self.path) == bool(self.url):
            raise ValueError("give either path or url")
        if any(map(is_url, self.path)):
            raise ValueError("give an address as url, and not as path")
        return self

    def anchored(self, folder: Path) -> "Source":
        """The same source with absolute paths and its patterns expanded."""
        paths = [path for name in self.path for path in _expand(name, folder)]
        if self.file_parts():
            _require_linked_companions(paths)
        else:
            paths = _each_file_once([_beside_companions(path) for path in paths])
        lookups = {
            name: str(_absolute(folder / Path(path).expanduser()))
            for name, path in self.lookup_tables().items()
        }
        changes = {"path": list(dict.fromkeys(map(str, paths))), "recode": self.recode | lookups}
        return self.model_copy(update=changes)

    def lookup_tables(self) -> dict[str, str]:
        """The files that `recode` names, by column."""
        return {name: path for name, path in self.recode.items() if isinstance(path, str)}

    def parts_of(self, column: str) -> list[Part]:
        """What `columns` says that a column is made of."""
        given = self.columns[column]
        return given if isinstance(given, list) else [given]

    def file_parts(self) -> list[FilePart]:
        """The parts of columns that come from the names of files."""
        parts = [part for column in self.columns for part in self.parts_of(column)]
        return [part for part in parts if isinstance(part, FilePart)]


def _expand(name: str, folder: Path) -> list[Path]:
    if name.startswith(EXAMPLE_PREFIX):
        return [EXAMPLE_DATA / name.removeprefix(EXAMPLE_PREFIX)]
    written = Path(name).expanduser()
    if (folder / written).exists() or not glob.has_magic(name):
        return [_absolute(folder / written)]
    matches = sorted(glob.glob(str(written), root_dir=folder))  # noqa: PTH207
    if not matches:
        raise InputError(f"No file matches {name} in {folder}. Paths are relative to the study.")
    return [_absolute(folder / match) for match in matches]


def _absolute(path: Path) -> Path:
    """Symbolic links keep their own names, since a name can hold data, such as a year."""
    parts = path.absolute().parts
    if ".." in parts:  # Where it leads depends on the links before it.
        after_last = len(parts) - parts[::-1].index("..")
        path = Path(*parts[:after_last]).resolve().joinpath(*parts[after_last:])
    return path.absolute()


def _beside_companions(path: Path) -> Path:
    """The target of a link to a .shp alone, since the other parts are named after the target."""
    if path.is_symlink() and not companion_files(path) and companion_files(path.resolve()):
        return path.resolve()
    return path


def _require_linked_companions(paths: list[Path]) -> None:
    for path in paths:
        if (target := _beside_companions(path)) != path:
            names = [f"{path.stem}{ending}" for ending in companion_files(target)]
            raise InputError(
                f"{path.name} is a link, and a column comes from its name. Link the other parts of "
                f"{target.name} too, as {', '.join(names)}."
            )


def _each_file_once(paths: list[Path]) -> list[Path]:
    """A pattern can match both a file and a link to it, such as latest.csv."""
    by_target: dict[Path, Path] = {}
    for path in paths:
        target = path.resolve()
        if target not in by_target or path == target:
            by_target[target] = path
    return list(by_target.values())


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
