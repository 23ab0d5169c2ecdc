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
from agglom.inputs.trials import Advice, Advised, Trials

_MAPS_OF = {
    "counts": ("regions",),
    "establishments": ("regions",),
    "centres": ("regions",),
    "panel": ("panel_regions", "regions"),
}


@dataclass
class InputsTogether:
    """`verify` holds the tables against each other, and raises an error if they do not fit."""

    inputs: Inputs
    verify: Callable[[dict[str, pd.DataFrame], Notes], None]
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    logs: dict[str, ReadLog] = field(default_factory=dict)

    def hold(self) -> Notes:
        """Read and verify, and return the notes of the verifying."""
        failures = self._read_each()
        # A map goes first, since its codes show which column of a table is the region.
        for name in sorted(failures, key=lambda name: "regions" not in name):
            with naming_download_in_errors(self.logs[name].source):
                raise Advised(failures[name], self._trials(name).against(failures[name]), name)
        verified = Notes()
        try:
            self.verify(self.tables, verified)
        except Fixable as error:
            raise Advised(error, self._against_mismatch(error)) from None
        return verified

    def read(self, notes: Notes) -> None:
        """As `hold`, with all notes, and with advice under the warnings that have any."""
        verified = self.hold()
        for name, log in self.logs.items():
            for warning in log.warnings_with_remedies:
                log.append_to(warning.note, "".join(map(str, self.settling(name, warning))))
            log.close(notes)
        for note in verified.entries:
            notes.add(note)

    def settling(self, name: str, warning: WarningWithRemedies) -> list[Advice]:
        return self._trials(name).settling(warning)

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

    def _against_mismatch(self, error: Fixable) -> list[Advice]:
        """The table that the error names is tried first, and then the columns of its map."""
        for name in (name for name, log in self.logs.items() if error.concerns(log.files)):
            if advice := self._trials(name).against(error):
                return advice
            for map_name in self._partners(name)[:1]:
                return self._trials(map_name).against(error.without_remedies())
        return []

    def _trials(self, name: str) -> Trials:
        others_read = self.logs.keys() - {name} <= self.tables.keys()

        def attempt(log: ReadLog) -> None:
            table = read_once(name, log)
            if others_read:
                self.verify(self.tables | {name: table}, Notes())

        partners = [self.tables[other] for other in self._partners(name)[:1]]
        known = [code for table in partners for code in table["region"].unique()]
        return Trials(name, self.logs[name], attempt, known)

    def _partners(self, name: str) -> list[str]:
        """The inputs that should have the same regions as this one."""
        tables = [table for table, maps in _MAPS_OF.items() if name in maps]
        partners = [*_MAPS_OF.get(name, ()), *tables]
        return [other for other in partners if "region" in self.tables.get(other, ())]
