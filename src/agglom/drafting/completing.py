"""Adding options to a draft until it reads, and switching on the analyses that its files allow."""

from collections.abc import Collection, Iterable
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
_OPTIONS_THAT_CHANGE_DATA = ("drop", "withheld", "repeats")
_LEFT_TO_THE_USER = ("swapped_axes", "dominant_industry", "codes_differ_in_case", "pooled_periods")
"""The codes of warnings whose advice is as likely to be wrong as right."""


def complete(draft: Draft) -> None:
    """Read the draft and revise it, one change at a time, until it needs no more."""
    divide_by_period(draft)
    reviser = _Reviser(draft)
    for _ in range(_MOST_ROUNDS):
        changed = bool(draft.inputs) and reviser.revise()
        if not changed:
            _mention_other_files(draft)
            return
    raise InputError("No options were found that read these files together. Draft them one by one.")


class _Reviser:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._blocked: dict[str, str] = {}
        """Analyses that a mismatch of the tables stops, with the reason."""
        self._analysis_with: dict[Problem, str] = {}
        """The analysis whose check found each mismatch."""
        self._seen_warnings: set[tuple[str, object]] = set()
        """The input and the topic of each warning that has been dealt with."""

    def revise(self) -> bool:
        """Read the draft and make the first change that it needs. Return whether there was one."""
        draft = self._draft
        together = InputsTogether(draft.study().inputs_to_read(), self._verify)
        try:
            together.read_and_verify()
        except ErrorWithAdvice as error:
            self._handle_error(error)
            return True
        if self._has_useless_periods(together.tables):
            draft.by = None
            return True
        if self._fix_first_warning(together):
            return True
        draft.analyses, draft.remarks = self._check_analyses(together.tables)
        has_counts_and_map = "counts" in draft.inputs and "regions" in draft.inputs
        if has_counts_and_map and self._blocked and not draft.analyses:
            self._leave_out_map()
            return True
        for name, log in together.logs.items():
            draft.inputs[name].outcome = log.outcome
            _mention_other_columns(draft.inputs[name], log)
        return False

    def _handle_error(self, error: ErrorWithAdvice) -> None:
        summary = summary_of(error.original)
        if error.advice:
            self._apply(error.advice, summary)
        elif error.problem in self._analysis_with:
            analysis = self._analysis_with[error.problem]
            self._blocked[analysis] = summary
        else:
            self._replace_input(error.input_name, error.original)

    def _replace_input(self, name: str, error: InputError) -> None:
        """The files are tried as their next likeliest input, and other files as this one."""
        draft = self._draft
        group = draft.inputs.pop(name)
        other_roles = group.roles[1:]
        if other_roles:
            place(draft, DraftInput(group.files, other_roles))
        else:
            draft.left_out.append(f"{error} It was tried as inputs.{name}.")
        for alternative in group.alternatives:
            place(draft, alternative)
        if name in PLANT_INPUTS or not draft.by:
            draft.by = None
            divide_by_period(draft)

    def _leave_out_map(self) -> None:
        regions = self._draft.inputs.pop("regions")
        first_reason = next(iter(self._blocked.values()))
        self._draft.left_out.append(f"{regions.files[0].path.name}: {first_reason}")
        self._blocked.clear()

    def _apply(self, advice: list[Advice], reason: str) -> None:
        """Add the options of the best advice, and mention the rest."""
        best, *others = advice
        group = self._draft.inputs[best.input_name]
        for option, value in best.options.items():
            further_error = best.further_errors.get(option)
            why = summary_of(further_error) if further_error else reason
            group.add({option: value}, why)
            if option in _OPTIONS_THAT_CHANGE_DATA:
                group.choices.append(f"{why} See that `{option}` is right.")
        for other in others:
            group.choices.append(f"This has {_describe(best)}, but could have {_describe(other)}.")

    def _has_useless_periods(self, tables: Tables) -> bool:
        """One period is no division, and very many are more likely years of founding."""
        plant_tables = [tables[name] for name in PLANT_INPUTS if name in tables]
        if not self._draft.by or not plant_tables:
            return False
        periods = max(table[STRATUM].nunique() for table in plant_tables)
        too_many = "counts" not in tables and periods > _MOST_PERIODS
        return periods == 1 or too_many

    def _fix_first_warning(self, together: InputsTogether) -> bool:
        """Return whether one was fixed. Those before it are left for the user to decide."""
        for name, log in together.logs.items():
            for warning in log.warnings_with_remedies:
                if (name, warning.topic) in self._seen_warnings:
                    continue
                self._seen_warnings.add((name, warning.topic))
                advice = together.advice_for_warning(name, warning)
                if advice and warning.problem.code not in _LEFT_TO_THE_USER:
                    self._apply(advice, warning.problem.summary)
                    return True
                choices = "".join(f" One choice is {_describe(choice)}." for choice in advice)
                self._draft.inputs[name].choices.append(warning.problem.message + choices)
        return False

    def _verify(self, tables: Tables, notes: Notes) -> None:
        """Raise an error for a mismatch that options might fix. Other errors stop one analysis."""
        self._check_analyses(tables)

    def _check_analyses(
        self, tables: Tables
    ) -> tuple[dict[str, dict[str, Any]], dict[str, list[str]]]:
        """The settings of the analyses that can run, and remarks on each analysis with data."""
        study = self._draft.study()
        given = study.inputs.given().keys()
        allowed = {}
        remarks = {}
        context = CheckContext(study.inputs, tables, study.industries, None, Notes(), study.seed)
        for name, analysis in DECLARED.items():
            if not _has_data_for(analysis.needs, tables):
                continue
            if name in self._blocked:
                remarks[name] = [self._blocked[name]]
                continue
            missing = [names for names in analysis.needs if given.isdisjoint(names)]
            if missing:
                remarks[name] = [_describe_missing(missing)]
                continue
            settings, reasons = _dynamics_settings(tables) if name == "dynamics" else ({}, [])
            try:
                section = getattr(Study.model_validate({name: settings}), name)
                part_of(name, "steps.check").check(context, section)
            except Fixable as error:
                self._analysis_with[error.problem] = name
                raise
            except InputError as error:
                remarks[name] = [summary_of(error)]
                continue
            allowed[name] = settings
            remarks[name] = reasons + _cost_messages(name, context.notes)
        return allowed, remarks


def _has_data_for(needs: Iterable[Collection[str]], tables: Tables) -> bool:
    """A map alone is no reason to mention an analysis."""
    data_needs = [names for names in needs if "regions" not in names]
    return any(name in tables for names in data_needs for name in names)


def _describe_missing(needs: Iterable[Collection[str]]) -> str:
    alternatives = [" or ".join(f"inputs.{name}" for name in names) for names in needs]
    return f"It needs {'; '.join(alternatives)}."


def _cost_messages(analysis: str, notes: Notes) -> list[str]:
    return [
        note.message for note in notes.entries if note.subject == analysis and note.kind == COST
    ]


def _dynamics_settings(tables: Tables) -> tuple[dict[str, Any], list[str]]:
    """The settings that a short panel, or a map with no polygons, calls for."""
    years = np.unique(tables["panel"]["year"])
    settings = dict[str, Any]()
    reasons = []
    step = max(int(np.gcd.reduce(np.diff(years))), 1)
    span = int(np.ptp(years))
    if span / 2 < _USUAL_HORIZON or _USUAL_HORIZON % step:
        longest = min(_USUAL_HORIZON, span // 2)
        steps = max(longest // step, 1)
        settings["horizon"] = steps * step
        reasons.append(f"The horizon suits the years {years[0]} to {years[-1]}.")
    regions = tables.get("panel_regions", tables.get("regions"))
    if regions is not None and "geometry" not in regions and "links" not in tables:
        settings["weights"] = "knn"
        reasons.append("With no polygons, the nearest regions are the neighbours.")
    return settings, reasons


def _mention_other_files(draft: Draft) -> None:
    for name, group in draft.inputs.items():
        for alternative in group.alternatives:
            files = examples(file.path.name for file in alternative.files)
            group.choices.append(f"{files} could be inputs.{name} instead.")


def _mention_other_columns(group: DraftInput, log: ReadLog) -> None:
    """A column was guessed, and others have names that suggest the same."""
    if not log.sample:
        return
    header = log.sample.header
    unused = [header.names[at] for at in header.left_aside]
    guessed = group.options.get("columns", {})
    for ours in guessed.keys() & {"industry", "plants", "value"}:
        candidates = [name for name in unused if suggests(name, ours)]
        if candidates:
            group.choices.append(
                f"'{ours}' is '{header.theirs(ours)}', but could be {examples(candidates)}."
            )


def _describe(advice: Advice) -> str:
    options = " and ".join(f"`{line}`" for line in advice.lines)
    return f"{options} ({advice.outcome})"
