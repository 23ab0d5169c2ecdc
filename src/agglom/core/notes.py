"""What was repaired, dropped or assumed on the way, kept for `agglom check` and the report."""

from collections.abc import Callable
from dataclasses import dataclass, field

COST = "cost"
"""The kind of the notes on time and memory. They speak of a machine, so no result keeps them."""


@dataclass(frozen=True)
class Note:
    subject: str
    message: str
    warning: bool
    kind: str = ""
    """Notes of one kind say the same thing of different files or figures."""

    def __str__(self) -> str:
        return f"{self.subject}: {self.message}"


@dataclass
class Notes:
    entries: list[Note] = field(default_factory=list)
    on_alert: Callable[[Note], None] | None = None

    def inform(self, subject: str, message: str, kind: str = "") -> None:
        """Record what was understood."""
        self.add(Note(subject, message, warning=False, kind=kind))

    def warn(self, subject: str, message: str, kind: str = "") -> None:
        """Record a repair, a loss or an assumption."""
        self.add(Note(subject, message, warning=True, kind=kind))

    def alert(self, subject: str, message: str, kind: str = "") -> None:
        """A warning that is also shown at once, since the user may not want to wait for the end."""
        note = Note(subject, message, warning=True, kind=kind)
        if self.on_alert and note not in self.entries:
            self.on_alert(note)
        self.add(note)

    def add(self, note: Note) -> None:
        if note not in self.entries:
            self.entries.append(note)
