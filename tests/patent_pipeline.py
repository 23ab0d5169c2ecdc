"""The stages of the citation analysis in a row, from data frames."""

from types import SimpleNamespace

from agglom.analyses.citations.api import sample_from
from agglom.analyses.citations.steps.controls import locations_of, match_all, measure_all
from agglom.shards.work import Work


def prepared(frames, settings):
    work = Work()
    placed, sample = sample_from(**frames, settings=settings, notes=work.notes)
    matched, tables = match_all(sample, settings, work.notes)
    where = locations_of(sample, placed["places"])
    measured = measure_all(matched, where, settings.distances, work)
    return SimpleNamespace(
        sample=sample,
        matched=matched,
        tables=tables,
        where=where,
        measured=measured,
        notes=work.notes,
    )
