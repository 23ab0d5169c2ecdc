"""Reading every input and holding it against the others, without estimating anything."""

from dataclasses import replace
from functools import partial

from agglom.checking.context import CheckContext
from agglom.checking.together import InputsTogether
from agglom.core.cost import CostNote, total_cost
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
    alternatives = alternatives_of(study)
    if not alternatives:
        return found
    recomputed = _recomputed_analyses(study)
    of_study = set(found)
    for name, alternative in alternatives.items():
        with within_alternative(name):
            notes = _check(alternative)
        for note in notes:
            if isinstance(note, CostNote):
                is_new = note.subject in recomputed[name]
            else:
                is_new = note not in of_study
            if is_new:
                subject = f"alternative {shorten(name)}"
                found.append(replace(note, subject=subject, message=str(note)))
    return [*found, total_cost([note for note in found if isinstance(note, CostNote)])]


def _recomputed_analyses(study: Study) -> dict[str, list[str]]:
    """For each alternative, the analyses whose work it shares with nothing before it."""
    from agglom.workflow.status import plan_of  # It loads Snakemake.

    return {plan.alternative: plan.recomputed_analyses() for plan in plan_of(study).alternatives}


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
