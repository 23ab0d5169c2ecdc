"""Reading a study's inputs together, so that advice on one is tried against the others."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.inputs.catalogue import READERS, read_once
from agglom.inputs.files.downloads import naming_download_in_errors
from agglom.inputs.read_log import ReadLog, WarningWithRemedies
from agglom.inputs.remedies import Fixable
from agglom.inputs.sources import Inputs
from agglom.inputs.trials import Advice, ErrorWithAdvice, Trials

_MAPS = ("regions", "panel_regions")
_MAPS_OF = {
    "counts": ("regions",),
    "establishments": ("regions",),
    "centres": ("regions",),
    "panel": ("panel_regions", "regions"),
}


@dataclass
class InputsTogether:
    """`verify` compares the tables, and raises an error if they do not fit."""

    inputs: Inputs
    verify: Callable[[dict[str, pd.DataFrame], Notes], None]
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    logs: dict[str, ReadLog] = field(default_factory=dict)

    def read_and_verify(self) -> Notes:
        """Read and verify, and return the notes of the verifying."""
        failures = self._read_each()
        if failures:
            # A map goes first, since its codes show which column of a table is the region.
            maps = [name for name in failures if name in _MAPS]
            name = maps[0] if maps else next(iter(failures))
            with naming_download_in_errors(self.logs[name].source):
                advice = self._trials(name).advice_for_error(failures[name])
                raise ErrorWithAdvice(failures[name], advice, name)
        verified = Notes()
        try:
            self.verify(self.tables, verified)
        except Fixable as error:
            raise ErrorWithAdvice(error, self._advice_for_mismatch(error)) from None
        return verified

    def read(self, notes: Notes) -> None:
        """Read and verify, and copy all notes to `notes`, with any advice under its warning."""
        verified = self.read_and_verify()
        for name, log in self.logs.items():
            for warning in log.warnings_with_remedies:
                advice = self.advice_for_warning(name, warning)
                log.append_to(warning.note, "".join(map(str, advice)))
            log.close(notes)
        for note in verified.entries:
            notes.add(note)

    def advice_for_warning(self, name: str, warning: WarningWithRemedies) -> list[Advice]:
        return self._trials(name).advice_for_warning(warning)

    def _read_each(self) -> dict[str, InputError]:
        failures = {}
        for name, source in self.inputs.given().items():
            if name in READERS:
                self.logs[name] = ReadLog(source)
                try:
                    self.tables[name] = read_once(name, self.logs[name])
                except InputError as error:
                    failures[name] = error
        return failures

    def _advice_for_mismatch(self, error: Fixable) -> list[Advice]:
        """The table that the error names is tried first, and then the columns of its map."""
        for name, log in self.logs.items():
            if not error.concerns(log.files):
                continue
            advice = self._trials(name).advice_for_error(error)
            if advice:
                return advice
            partner = self._partner_of(name)
            if partner:
                return self._trials(partner).advice_for_error(error.without_remedies())
        return []

    def _trials(self, name: str) -> Trials:
        others = self.logs.keys() - {name}
        others_were_read = others <= self.tables.keys()

        def attempt(log: ReadLog) -> None:
            table = read_once(name, log)
            if others_were_read:
                self.verify(self.tables | {name: table}, Notes())

        partner = self._partner_of(name)
        known_regions = self.tables[partner]["region"].unique() if partner else ()
        return Trials(name, self.logs[name], attempt, known_regions)

    def _partner_of(self, name: str) -> str | None:
        """The first input that was read and should have the same regions as this one."""
        its_maps = _MAPS_OF.get(name, ())
        tables_on_it = [table for table, maps in _MAPS_OF.items() if name in maps]
        for other in (*its_maps, *tables_on_it):
            if other in self.tables and "region" in self.tables[other]:
                return other
        return None
