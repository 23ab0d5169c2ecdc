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
"""A remedy may uncover a further fault, which has remedies of its own."""
_FEWEST_TRIALS = 5
_MOST_TRIALS = 40
_BYTES_TO_TRY = 200_000_000
_SHOWN = 2


@dataclass(frozen=True)
class Advice:
    """Options with which an input was seen to read."""

    input_name: str
    options: Options
    lines: list[str]
    outcome: str
    problems: dict[str, InputError]
    """For an option that mends a further fault, that fault."""

    def __str__(self) -> str:
        lines = [f"Add to inputs.{self.input_name}: {line}" for line in self.lines]
        return "".join(f"\n  {line}" for line in [*lines, f"That reads {self.outcome}."])


class Advised(InputError):
    """A refusal with the advice that lifts it, the best first."""

    def __init__(self, error: InputError, advice: list[Advice], input_name: str = "") -> None:
        super().__init__(str(error) + "".join(map(str, advice)))
        self.problem = error.problem
        self.original = error
        self.advice = advice
        self.input_name = input_name

    def __reduce__(self) -> tuple[Any, ...]:
        return Advised, (self.original, self.advice, self.input_name)


@dataclass(frozen=True)
class _Success:
    options: Options
    log: ReadLog
    in_full: bool
    """Whether the rest of the study accepts the table too, and that is telling."""
    problems: dict[str, InputError]


class Trials:
    """Trials on one input.

    `attempt` reads the source of a fresh log, and may hold the table against the other inputs.
    `known` are codes of regions that the input should share with those.
    """

    def __init__(
        self,
        name: str,
        log: ReadLog,
        attempt: Callable[[ReadLog], object],
        known: Iterable[str] = (),
    ) -> None:
        self._name = name
        self._log = log
        self._attempt = attempt
        self._known = list(known)
        affordable = _BYTES_TO_TRY // (1 + log.size)
        self._left = min(max(affordable, _FEWEST_TRIALS), _MOST_TRIALS)
        self._tried: list[Options] = []

    def against(self, error: InputError, most: int | None = None) -> list[Advice]:
        """What lifts a refusal. A second guess at the columns is seldom worth showing."""
        most = most or (1 if isinstance(error, WrongColumns) else _SHOWN)
        remedies = remedies_for(error, self._name, self._log, self._known)
        return self._best(self._successes({}, remedies, error, _MOST_STEPS), most)

    def settling(self, warning: WarningWithRemedies) -> list[Advice]:
        """What makes a warning go away."""
        remedies = remedies_for(
            Fixable(warning.problem, warning.remedies), self._name, self._log, outline=False
        )
        settled = (
            success
            for success in self._successes({}, remedies, None, 2)
            if all(other.topic != warning.topic for other in success.log.warnings_with_remedies)
        )
        return self._best(settled, 1)

    def _best(self, successes: Iterator[_Success], most: int) -> list[Advice]:
        """Those that suit the whole study. Failing any, the first with which the input reads."""
        partial: list[_Success] = []
        outcomes = set()

        def complete() -> Iterator[_Success]:
            for success in successes:
                if not success.in_full:
                    partial.append(success)
                    continue
                # Two series of a panel differ, although they have the same regions and years.
                series = success.options.get("keep") if self._name == "panel" else None
                outcome = success.log.outcome_figures, str(series)
                if outcome not in outcomes:
                    outcomes.add(outcome)
                    yield success

        chosen = list(islice(complete(), most)) or partial[:1]
        source = self._log.source
        return [
            Advice(
                self._name, s.options, lines_to_paste(source, s.options), s.log.outcome, s.problems
            )
            for s in chosen
        ]

    def _successes(
        self, so_far: Options, remedies: Iterable[Options], problem: InputError | None, steps: int
    ) -> Iterator[_Success]:
        for remedy in remedies:
            options = merged(so_far, remedy)
            if not self._left:
                return
            if options in self._tried:
                continue
            self._tried.append(options)
            self._left -= 1
            problems = (
                dict.fromkeys(remedy.keys() - so_far.keys(), problem) if so_far and problem else {}
            )
            try:
                log = ReadLog(amended(self._log.source, options))
            except ValidationError:  # No study could say this, so it is no advice.
                continue
            try:
                self._attempt(log)
            except InputError as error:
                if problem and error.problem and error.problem == problem.problem:
                    continue
                if log.outcome and not isinstance(error, WrongColumns):
                    yield _Success(options, log, False, problems)
                if steps > 1 and isinstance(error, Fixable) and error.concerns(log.files):
                    further = remedies_for(error, self._name, log, self._known, outline=False)
                    further = (more for more in further if not _undoes(more, options))
                    for later in islice(self._successes(options, further, error, steps - 1), 3):
                        yield replace(later, problems=problems | later.problems)
            else:
                # Adding up repeats makes any guess at the columns read, so it proves little.
                yield _Success(options, log, not {"columns", "repeats"} <= set(options), problems)


def _undoes(later: Options, earlier: Options) -> bool:
    """A remedy that overrules an earlier one shows that one to be wrong."""
    if later.get("columns", {}).keys() & earlier.get("columns", {}).keys():
        return True
    return any(key in earlier and not isinstance(later[key], dict) for key in later)
