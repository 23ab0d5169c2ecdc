"""The stages of the citation analysis in a row, from data frames."""

from types import SimpleNamespace

from agglom.analyses.citations.steps.controls import locations_of, match_all, measure_all
from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.analyses.citations.steps.sample import select_citations
from agglom.inputs.tables import layouts
from agglom.inputs.tables.coordinates import with_positions
from agglom.inputs.tables.reader import table_from
from agglom.shards.work import Work


def prepared(frames, settings):
    work = Work()
    notes = work.notes
    read = {n: table_from(f, n, getattr(layouts, n.upper()), notes) for n, f in frames.items()}
    places = with_positions(read["places"], None, notes)
    inventors = place_inventors(read["inventors"], places, None, notes)["inventors"]
    patents, years = read["patents"].assign(excluded=""), settings.originating_years
    sample = select_citations(patents, None, inventors, [read["citations"]], years, notes)
    matched, tables = match_all(sample, settings, notes)
    where = locations_of(sample, places)
    measured = measure_all(matched, where, settings.distances, work)
    return SimpleNamespace(
        sample=sample, matched=matched, tables=tables, where=where, measured=measured, notes=notes
    )
