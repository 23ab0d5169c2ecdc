"""Advice is tried before it is given: the input is read again with each remedy."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from pydantic import ValidationError

from agglom.core.errors import InputError
from agglom.inputs.guesses import remedies_for
from agglom.inputs.read_log import ReadLog, WarningWithRemedies
from agglom.inputs.remedies import Fixable, Options, WrongColumns, amended, lines_to_paste, merged

_MOST_STEPS = 4
"""A remedy may uncover a further error, which has remedies of its own."""
_MOST_STEPS_FOR_WARNING = 2
_MOST_CONTINUATIONS = 3
"""How many ways to fix that further error are kept."""
_FEWEST_TRIALS = 5
_MOST_TRIALS = 40
_BYTES_TO_TRY = 200_000_000
_MOST_SHOWN = 2


@dataclass(frozen=True)
class Advice:
    """Options with which an input was seen to read."""

    input_name: str
    options: Options
    lines: list[str]
    outcome: str
    further_errors: dict[str, InputError]
    """For each option that fixes an error uncovered by an earlier option, that error."""

    def __str__(self) -> str:
        lines = [f"Add to inputs.{self.input_name}: {line}" for line in self.lines]
        lines.append(f"That reads {self.outcome}.")
        return "".join(f"\n  {line}" for line in lines)


class ErrorWithAdvice(InputError):
    """An error with the advice that fixes it, the best first.

    `input_name` is the input that could not be read. It is empty if the inputs were read, but do
    not fit together.
    """

    def __init__(self, error: InputError, advice: list[Advice], input_name: str = "") -> None:
        super().__init__(str(error) + "".join(map(str, advice)))
        self.problem = error.problem
        self.original = error
        self.advice = advice
        self.input_name = input_name

    def __reduce__(self) -> tuple[Any, ...]:
        return ErrorWithAdvice, (self.original, self.advice, self.input_name)


@dataclass(frozen=True)
class _Success:
    """A trial in which the input was read."""

    options: Options
    log: ReadLog
    further_errors: dict[str, InputError]
    is_confirmed: bool
    """Whether the rest of the study accepts the table too, with options that could have failed."""


class Trials:
    """Trials on one input.

    `attempt` reads the source of a fresh log, and may verify the table against the other inputs.
    `known_regions` are codes that the input should share with those.
    """

    def __init__(
        self,
        name: str,
        log: ReadLog,
        attempt: Callable[[ReadLog], object],
        known_regions: Iterable[str] = (),
    ) -> None:
        self._name = name
        self._log = log
        self._attempt = attempt
        self._known_regions = list(known_regions)
        affordable = _BYTES_TO_TRY // (1 + log.size)
        self._budget = min(max(affordable, _FEWEST_TRIALS), _MOST_TRIALS)
        self._tried: list[Options] = []

    def advice_for_error(self, error: InputError) -> list[Advice]:
        """What fixes an error. A second guess at the columns is seldom worth showing."""
        most = 1 if isinstance(error, WrongColumns) else _MOST_SHOWN
        remedies = remedies_for(error, self._name, self._log, self._known_regions)
        successes = self._successes({}, remedies, error, _MOST_STEPS)
        return [self._as_advice(success) for success in self._best(successes, most)]

    def advice_for_warning(self, warning: WarningWithRemedies) -> list[Advice]:
        """What makes a warning go away."""
        as_error = Fixable(warning.problem, warning.remedies)
        remedies = remedies_for(as_error, self._name, self._log, with_outlines=False)
        successes = self._successes({}, remedies, None, _MOST_STEPS_FOR_WARNING)
        without_warning = (success for success in successes if not success.log.warns_like(warning))
        return [self._as_advice(success) for success in self._best(without_warning, 1)]

    def _best(self, successes: Iterator[_Success], most: int) -> list[_Success]:
        """The first confirmed ones that differ in what they read. Failing any, the first other."""
        confirmed: dict[object, _Success] = {}
        unconfirmed = []
        for success in successes:
            if not success.is_confirmed:
                unconfirmed.append(success)
                continue
            # Two series of a panel differ, although they have the same regions and years.
            series = success.options.get("keep") if self._name == "panel" else None
            reading = success.log.outcome_figures, repr(series)
            confirmed.setdefault(reading, success)
            if len(confirmed) == most:
                break
        return list(confirmed.values()) or unconfirmed[:1]

    def _as_advice(self, success: _Success) -> Advice:
        lines = lines_to_paste(self._log.source, success.options)
        outcome = success.log.outcome
        return Advice(self._name, success.options, lines, outcome, success.further_errors)

    def _successes(
        self, so_far: Options, remedies: Iterable[Options], to_fix: InputError | None, steps: int
    ) -> Iterator[_Success]:
        """Add each remedy to the options `so_far`, and try them while the budget lasts."""
        for remedy in remedies:
            if len(self._tried) == self._budget:
                return
            options = merged(so_far, remedy)
            if options in self._tried:
                continue
            self._tried.append(options)
            errors = {}
            if so_far and to_fix:
                errors = dict.fromkeys(remedy.keys() - so_far.keys(), to_fix)
            for success in self._try(options, to_fix, steps):
                yield replace(success, further_errors=errors | success.further_errors)

    def _try(self, options: Options, to_fix: InputError | None, steps: int) -> Iterator[_Success]:
        """Read with these options. If that uncovers another error, go on to its remedies."""
        try:
            log = ReadLog(amended(self._log.source, options))
        except ValidationError:  # No study could say this, so it is no advice.
            return
        try:
            self._attempt(log)
        except InputError as error:
            if to_fix and _is_same_problem(error, to_fix):
                return
            was_read = bool(log.outcome)
            if was_read and not isinstance(error, WrongColumns):
                yield _Success(options, log, {}, is_confirmed=False)
            if steps > 1 and isinstance(error, Fixable) and error.concerns(log.files):
                yield from self._continuations(options, log, error, steps - 1)
        else:
            # Adding up repeats makes any guess at the columns read, so it proves little.
            could_not_fail = "columns" in options and "repeats" in options
            yield _Success(options, log, {}, is_confirmed=not could_not_fail)

    def _continuations(
        self, options: Options, log: ReadLog, error: Fixable, steps: int
    ) -> Iterator[_Success]:
        remedies = remedies_for(error, self._name, log, self._known_regions, with_outlines=False)
        compatible = (remedy for remedy in remedies if not _overrides(remedy, options))
        return islice(self._successes(options, compatible, error, steps), _MOST_CONTINUATIONS)


def _is_same_problem(error: InputError, earlier: InputError) -> bool:
    return error.problem is not None and error.problem == earlier.problem


def _overrides(later: Options, earlier: Options) -> bool:
    """A remedy that overrides an earlier one shows that one to be wrong."""
    if later.get("columns", {}).keys() & earlier.get("columns", {}).keys():
        return True
    return any(key in earlier and not isinstance(later[key], dict) for key in later)
