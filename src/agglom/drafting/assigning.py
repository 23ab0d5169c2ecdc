"""Which files make which input, and what the study is divided by."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from agglom.core.errors import InputError
from agglom.core.phrases import examples
from agglom.drafting.model import Draft, DraftInput
from agglom.drafting.roles import FilePreview
from agglom.inputs.cells.text import wildcards, year_in
from agglom.inputs.guesses import varying_part

PLANT_INPUTS = ("establishments", "counts")
_NOT_DATA_SUFFIXES = {".yaml", ".yml", ".md", ".py", ".r", ".do", ".ipynb"}
_SHAPEFILE_COMPANIONS = {".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".xml"}


def assign_files(paths: Iterable[Path]) -> Draft:
    draft = Draft()
    groups = dict[object, DraftInput]()
    for path in dict.fromkeys(_data_files(paths)):
        try:
            preview = FilePreview.at(path)
        except InputError as error:
            draft.left_out.append(str(error))
            continue
        roles = preview.roles()
        if not roles:
            draft.left_out.append(f"{path.name}: it shows no regions, industries or coordinates.")
            continue
        group = groups.setdefault(_layout_of(preview), DraftInput([], roles))
        group.files.append(preview)
    # Maps come last, since the tables decide which map is whose. Polygons go before centres.
    for group in sorted(groups.values(), key=_assignment_order):
        place(draft, group)
    return draft


def place(draft: Draft, group: DraftInput) -> None:
    """Make the files the first input that they might be, if it is free."""
    first = group.files[0]
    name = _input_name_for(draft, group)
    files = examples(file.path.name for file in group.files)
    if first.is_raster:
        draft.left_out.append(
            f"{files}: a raster does not say which of its classes are unusable. Give it as "
            "inputs.land_cover, and list them under 'unusable'."
        )
    elif name in draft.inputs:
        draft.inputs[name].alternatives.append(group)
    else:
        draft.inputs[name] = group
        if first.publisher:
            group.add({"format": first.publisher[0]}, "It has this publisher's layout.")


def divide_by_period(draft: Draft) -> None:
    """Years in a column, across the columns or in the files' names become the study's `by`."""
    groups = [draft.inputs[name] for name in PLANT_INPUTS if name in draft.inputs]
    period_columns = {group.files[0].period for group in groups}
    shared_column = period_columns.pop() if len(period_columns) == 1 else None
    if shared_column:
        draft.by = shared_column
        draft.by_reason = "This column has several periods."
    elif len(groups) == 1:
        _divide_without_column(draft, groups[0])
    panel = draft.inputs.get("panel")
    if panel and not panel.files[0].period:
        pattern = _years_in_names(panel)
        if pattern:
            _take_year_from_names(panel, pattern)


def _divide_without_column(draft: Draft, plants: DraftInput) -> None:
    if "counts" in draft.inputs and plants.files[0].has_years_across:
        draft.by = "year"
        draft.by_reason = "The counts have a column for each year."
        plants.add({"across": "year"}, "Each column is a year.")
    elif pattern := _years_in_names(plants):
        draft.by = "year"
        draft.by_reason = "There is a file for each year."
        _take_year_from_names(plants, pattern)


def _take_year_from_names(group: DraftInput, pattern: str) -> None:
    group.add({"columns": {"year": {"file": pattern}}}, "The year is in the file's name.")


def _years_in_names(group: DraftInput) -> str | None:
    names = [file.path.name for file in group.files]
    pattern = varying_part(names)
    if not pattern:
        return None
    matches = map(wildcards(pattern).fullmatch, names)
    all_are_years = all(match and year_in(match[1]) == match[1] for match in matches)
    return pattern if all_are_years else None


def _data_files(paths: Iterable[Path]) -> Iterator[Path]:
    """The given files and those in the given folders, without a shapefile's companions."""
    for path in paths:
        if not path.exists():
            raise InputError(f"{path} does not exist.")
        inside = sorted(path.glob("[!.]*")) if path.is_dir() else [path]
        for file in inside:
            suffix = file.suffix.lower()
            if not file.is_file() or suffix in _NOT_DATA_SUFFIXES:
                continue
            is_companion = suffix in _SHAPEFILE_COMPANIONS and _has_shapefile(file)
            if not is_companion:
                yield file.absolute()


def _has_shapefile(path: Path) -> bool:
    stem = path.with_suffix("")
    return any(Path(f"{stem}{suffix}").exists() for suffix in (".shp", ".SHP", ""))


def _layout_of(preview: FilePreview) -> object:
    """Files of one layout are stacked. Wide tables need not have the same industries."""
    role = preview.roles()[0]
    if role in ("regions", "places") or not preview.sample:
        return preview.path
    if preview.publisher:
        return preview.publisher
    text_columns = frozenset(column.name for column in preview.columns if not column.is_numeric)
    return role, text_columns, bool(preview.period)


def _assignment_order(group: DraftInput) -> tuple[bool, bool]:
    is_map = group.roles[0] == "regions"
    return is_map, is_map and group.files[0].shapes != "Polygon"


def _input_name_for(draft: Draft, group: DraftInput) -> str:
    name = group.roles[0]
    first = group.files[0]

    def fits(other: str) -> bool:
        return other in draft.inputs and first.shares_codes_with(draft.inputs[other].files[0])

    if name == "places" and name in draft.inputs:
        return "fallback_places"
    if name != "regions":
        return name
    if fits("regions") and first.shapes != "Polygon":
        return "centres"
    has_plants = any(plants in draft.inputs for plants in PLANT_INPUTS)
    for_panel_alone = fits("panel") and "counts" in draft.inputs and not fits("counts")
    is_second_map = has_plants and "regions" in draft.inputs and "panel" in draft.inputs
    if for_panel_alone or is_second_map:
        return "panel_regions"
    return name
