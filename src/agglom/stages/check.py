"""Reading every input and holding it against the others, without estimating anything."""

from typing import Any

from agglom.errors import examples
from agglom.inputs.catalogue import READERS, read_input
from agglom.inputs.codes import unmatched
from agglom.inputs.patents import citation_batches
from agglom.notes import Note, Notes
from agglom.stages.citation_controls import usable_controls
from agglom.stages.citation_sample import select_citations
from agglom.stages.concentration import space_of
from agglom.stages.counts import Counts, count_plants
from agglom.stages.dynamics import panel_from
from agglom.stages.economic_area import economic_areas
from agglom.stages.industries import at_level, known_pairs
from agglom.stages.inventors import place_inventors
from agglom.stages.links import link_regions, require_roads_nearby
from agglom.stages.localization import population_of
from agglom.stages.panel import prepare_panel
from agglom.stages.regions import describe_regions, overlaid, require_usable_map
from agglom.study import Study


def check_study(study: Study) -> list[Note]:
    notes = Notes()
    names = [name for name in study.inputs.given() if name in READERS]
    tables: dict[str, Any] = {name: read_input(name, study.inputs, notes) for name in names}
    if study.localization:
        population_of(tables["establishments"], study.industries, study.localization, notes)
    if study.clusters or study.concentration:
        _check_regions(study, tables, notes)
    if study.figures.industries:
        _check_figures(study, tables, notes)
    if study.dynamics:
        regions, links = (
            tables.get(study.panel_geography().get(role, "")) for role in ("regions", "links")
        )
        panel_from(
            prepare_panel(tables["panel"], regions, links, study.dynamics, notes),
            study.dynamics.horizon,
        )
    if study.citations:
        placed = place_inventors(
            tables["inventors"], tables["places"], tables.get("fallback_places"), notes
        )
        batches = citation_batches(study.inputs.given()["citations"], notes)
        patents = tables["patents"], tables.get("patent_supplement")
        sample = select_citations(
            *patents, placed["inventors"], batches, study.citations.originating_years, notes
        )
        usable_controls(sample["patents"], study.citations.controls, notes)
    return notes.entries


def _check_figures(study: Study, tables: dict[str, Any], notes: Notes) -> None:
    plants = [tables[name] for name in ("establishments", "counts") if name in tables]
    levels = (at_level(table, study.industries, Notes())["industry"].unique() for table in plants)
    codes = set().union(*levels)
    if idle := unmatched(study.figures.industries, codes):
        notes.warn("figures", f"No industry matches {examples(idle)}.")


def _check_regions(study: Study, tables: dict[str, Any], notes: Notes) -> None:
    require_usable_map(tables["regions"], study.analyses, "links" in tables)
    regions = describe_regions(tables["regions"], tables.get("centres"), notes)
    table = count_plants(regions, tables.get("counts", tables.get("establishments")), notes)
    counts = Counts.of(table, len(regions), study.industries, notes)
    link_regions(regions, tables.get("links"), notes)
    if study.concentration:
        space_of(regions, counts, notes)
    if study.clusters:
        known_pairs(study.clusters.pairs, counts.rows, "clusters.pairs")
        economic_areas(regions, tables.get("land_cover"), notes)
        if "roads" in tables:
            require_roads_nearby(regions, overlaid(tables["roads"], regions))
