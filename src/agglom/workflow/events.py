"""How jobs tell the launcher what they are doing: one JSON object a line, in a shared file."""

import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

EVENTS = Path("logs/events.jsonl")


def emit(kind: str, job: str, **details: Any) -> None:
    line = json.dumps({"kind": kind, "job": job, **details})
    with suppress(OSError), EVENTS.open("a", encoding="utf-8") as stream:
        stream.write(line + "\n")
    if kind == "error":
        print(f"Error: {details['message']}", file=sys.__stderr__, flush=True)


class EventReader:
    def __init__(self, output: Path) -> None:
        self._path = output / EVENTS
        self._path.write_bytes(b"")
        self._position = 0

    def new(self) -> list[dict[str, Any]]:
        with self._path.open("rb") as stream:
            stream.seek(self._position)
            whole, newline, _ = stream.read().rpartition(b"\n")
        self._position += len(whole) + len(newline)
        events = []
        for line in whole.splitlines():
            with suppress(ValueError):  # A full disk or a network file system can tear a line.
                events.append(json.loads(line))
        return events
