"""Trying a draft until it reads, and switching on the analyses that its files allow."""

from typing import Any

import numpy as np

from agglom.checking.context import CheckContext
from agglom.checking.together import InputsTogether
from agglom.core.errors import InputError, Problem
from agglom.core.notes import COST, Notes
from agglom.core.phrases import examples
from agglom.core.results import STRATUM, Tables
from agglom.drafting.assigning import PLANT_INPUTS, divide_by_period, place
from agglom.drafting.model import Draft, DraftInput
from agglom.drafting.summaries import summary_of
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.tables.words import suggests
from agglom.inputs.trials import Advice, ErrorWithAdvice
from agglom.study.analyses import DECLARED, part_of
from agglom.study.model import Study

_MOST_ROUNDS = 30
_MOST_PERIODS = 30
_USUAL_HORIZON = 10
_CHANGE_THE_DATA = ("drop", "withheld", "repeats")
_LEFT_TO_THE_USER = ("swapped_axes", "dominant_industry", "codes_differ_in_case", "pooled_periods")
"""Warnings whose advice is as likely to be wrong as right."""


def settle(draft: Draft) -> None:
    divide_by_period(draft)
    settler = _Settler(draft)
    for _ in range(_MOST_ROUNDS):
        if not draft.inputs or settler.is_settled():
            for name, given in draft.inputs.items():
                others = (
                    examples(file.path.name for file in rival.files) for rival in given.rivals
                )
                given.choices += [f"{files} could be inputs.{name} instead." for files in others]
            return
    raise InputError("No options were found that read these files together. Draft them one by one.")


class _Settler:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._blocked: dict[str, str] = {}
        """Analyses that the tables' mismatch stops, with the reason."""
        self._stopped_in: dict[Problem, str] = {}
        """The analysis in which each mismatch arose."""
        self._weighed: set[tuple[str, object]] = set()

    def is_settled(self) -> bool:
        """Read the draft, and mend the first fault."""
        draft = self._draft
        together = InputsTogether(draft.study().inputs_to_read(), self._verify)
        try:
            together.read_and_verify()
        except ErrorWithAdvice as error:
            self._mend(error)
            return False
        if self._undivided(together.tables) or self._warning_resolved(together):
            return False
        self._switch_on(together.tables)
        if (
            not draft.analyses
            and self._blocked
            and "regions" in draft.inputs
            and "counts" in draft.inputs
        ):
            reason = next(iter(self._blocked.values()))
            draft.left_out.append(f"{draft.inputs.pop('regions').files[0].path.name}: {reason}")
            self._blocked.clear()
            return False
        for name, log in together.logs.items():
            draft.inputs[name].outcome = log.outcome
            _list_rivals(draft.inputs[name], log)
        return True

    def _mend(self, error: ErrorWithAdvice) -> None:
        draft = self._draft
        if error.advice:
            self._follow(error.advice, summary_of(error.original))
        elif error.problem in self._stopped_in:
            self._blocked[self._stopped_in[error.problem]] = summary_of(error.original)
        else:
            group = draft.inputs.pop(error.input_name)
            if len(group.roles) > 1:
                place(draft, DraftInput(group.files, group.roles[1:]))
            else:
                draft.left_out.append(
                    f"{error.original} It was tried as inputs.{error.input_name}."
                )
            for rival in group.rivals:
                place(draft, rival)
            if error.input_name in PLANT_INPUTS or not draft.by:
                draft.by = None
                divide_by_period(draft)

    def _follow(self, advice: list[Advice], reason: str) -> None:
        best, *others = advice
        group = self._draft.inputs[best.input_name]
        for option, value in best.options.items():
            why = (
                summary_of(best.further_errors[option]) if option in best.further_errors else reason
            )
            group.add({option: value}, why)
            if option in _CHANGE_THE_DATA:
                group.choices.append(f"{why} See that `{option}` is right.")
        group.choices += [
            f"This has {_told(best)}, but could have {_told(other)}." for other in others
        ]

    def _undivided(self, tables: Tables) -> bool:
        """One period is no division, and very many are more likely years of founding."""
        draft = self._draft
        periods = [
            tables[name][STRATUM].nunique() for name in PLANT_INPUTS if draft.by and name in tables
        ]
        too_many = "counts" not in tables and max(periods, default=0) > _MOST_PERIODS
        if periods and (max(periods) == 1 or too_many):
            draft.by = None
            return True
        return False

    def _warning_resolved(self, together: InputsTogether) -> bool:
        for name, log in together.logs.items():
            for warning in (
                d for d in log.warnings_with_remedies if (name, d.topic) not in self._weighed
            ):
                self._weighed.add((name, warning.topic))
                advice = together.advice_for_warning(name, warning)
                group = self._draft.inputs[name]
                if advice and warning.problem.code not in _LEFT_TO_THE_USER:
                    self._follow(advice, warning.problem.summary)
                    return True
                remedy = "".join(f" One choice is {_told(choice)}." for choice in advice)
                group.choices.append(warning.note.message + remedy)
        return False

    def _verify(self, tables: Tables, notes: Notes) -> None:
        """Only a mismatch that options might mend is an error. Other faults stop one analysis."""
        self._outcomes(tables)

    def _switch_on(self, tables: Tables) -> None:
        self._draft.analyses, self._draft.remarks = self._outcomes(tables)

    def _outcomes(self, tables: Tables) -> tuple[dict[str, dict[str, Any]], dict[str, list[str]]]:
        study = self._draft.study()
        allowed = {}
        remarks = {}
        context = CheckContext(study.inputs, tables, study.industries, None, Notes())
        for name, analysis in DECLARED.items():
            lacking = [
                names for names in analysis.needs if not study.inputs.given().keys() & {*names}
            ]
            # A map alone is no reason to mention an analysis.
            data = {
                needed for names in analysis.needs if "regions" not in names for needed in names
            }
            if not data & tables.keys():
                continue
            if lacking or name in self._blocked:
                needs = "; ".join(" or ".join(f"inputs.{n}" for n in names) for names in lacking)
                remarks[name] = [self._blocked.get(name, f"It needs {needs}.")]
                continue
            settings, reasons = _dynamics(tables) if name == "dynamics" else ({}, [])
            try:
                section = getattr(Study.model_validate({name: settings}), name)
                part_of(name, "steps.check").check(context, section)
            except InputError as error:
                if isinstance(error, Fixable):
                    self._stopped_in[error.problem] = name
                    raise
                remarks[name] = [summary_of(error)]
                continue
            costs = [
                n.message for n in context.notes.entries if (n.subject, n.kind) == (name, COST)
            ]
            allowed[name] = settings
            remarks[name] = reasons + costs
        return allowed, remarks


def _dynamics(tables: Tables) -> tuple[dict[str, Any], list[str]]:
    """The settings that a short panel, or a map with no polygons, calls for."""
    years = np.unique(tables["panel"]["year"])
    settings = dict[str, Any]()
    reasons = []
    step = max(int(np.gcd.reduce(np.diff(years))), 1)
    span = int(np.ptp(years))
    if span / 2 < _USUAL_HORIZON or _USUAL_HORIZON % step:
        settings["horizon"] = max(min(_USUAL_HORIZON, span // 2) // step, 1) * step
        reasons.append(f"The horizon suits the years {years[0]} to {years[-1]}.")
    regions = tables.get("panel_regions", tables.get("regions"))
    if regions is not None and "geometry" not in regions and "links" not in tables:
        settings["weights"] = "knn"
        reasons.append("With no polygons, the nearest regions are the neighbours.")
    return settings, reasons


def _list_rivals(group: DraftInput, log: ReadLog) -> None:
    """A column was guessed, and others have names that suggest the same."""
    if not log.sample:
        return
    header = log.sample.header
    aside = [header.names[at] for at in header.left_aside]
    for ours in group.options.get("columns", {}).keys() & {"industry", "plants", "value"}:
        if rivals := [name for name in aside if suggests(name, ours)]:
            group.choices.append(
                f"'{ours}' is '{header.theirs(ours)}', but could be {examples(rivals)}."
            )


def _told(advice: Advice) -> str:
    return f"`{'` and `'.join(advice.lines)}` ({advice.outcome})"
