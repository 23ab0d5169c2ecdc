"""Reading every input and holding it against the others, without estimating anything."""

from dataclasses import replace
from functools import partial

from agglom.checking.context import CheckContext
from agglom.checking.together import InputsTogether
from agglom.core.notes import Note, Notes
from agglom.core.phrases import examples, shorten
from agglom.core.results import Tables
from agglom.inputs.cells.codes import unmatched
from agglom.regional.industries import at_level
from agglom.study.alternatives import alternatives_of, within_alternative
from agglom.study.analyses import part_of
from agglom.study.model import Study
from agglom.workflow.runnable import require_runnable


def check_study(study: Study) -> list[Note]:
    """The study's notes, and then what each alternative has to say besides."""
    require_runnable(study)
    found = _check(study)
    for name, alternative in alternatives_of(study).items():
        with within_alternative(name):
            notes = _check(alternative)
        subject = f"alternative {shorten(name)}"
        found += [replace(n, subject=subject, message=str(n)) for n in notes if n not in found]
    return found


def _check(study: Study) -> list[Note]:
    notes = Notes()
    InputsTogether(study.inputs_to_read(), partial(check_tables, study)).read(notes)
    return notes.entries


def check_tables(study: Study, tables: Tables, notes: Notes) -> None:
    context = CheckContext(study.inputs, tables, study.industries, study.by_kind, notes, study.seed)
    for name in study.analyses:
        part_of(name, "steps.check").check(context, getattr(study, name))
    if study.figures.industries:
        _check_figures(study, tables, notes)


def _check_figures(study: Study, tables: Tables, notes: Notes) -> None:
    plants = [tables[name] for name in ("establishments", "counts") if name in tables]
    levels = (at_level(table, study.industries, Notes())["industry"].unique() for table in plants)
    codes = set().union(*levels)
    if idle := unmatched(study.figures.industries, codes):
        notes.warn("figures", f"No industry matches {examples(idle)}.")
