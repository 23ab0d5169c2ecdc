"""What was repaired, dropped or assumed on the way, kept for `agglom check` and the report."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Note:
    subject: str
    message: str
    warning: bool

    def __str__(self) -> str:
        return f"{self.subject}: {self.message}"


@dataclass
class Notes:
    entries: list[Note] = field(default_factory=list)

    def inform(self, subject: str, message: str) -> None:
        """Record what was understood."""
        self.add(Note(subject, message, warning=False))

    def warn(self, subject: str, message: str) -> None:
        """Record a repair, a loss or an assumption."""
        self.add(Note(subject, message, warning=True))

    def add(self, note: Note) -> None:
        if note not in self.entries:
            self.entries.append(note)
