"""A run's progress: a line for each finished step and, on a terminal, a bar for each live one."""

import time
from typing import Any, Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TextColumn, TimeElapsedColumn

from agglom.core.errors import AgglomError
from agglom.core.phrases import counted


class Display:
    def __init__(self, console: Console) -> None:
        self.started = False
        self.failure: AgglomError | None = None
        self._console = console
        self._warnings: set[str] = set()
        self._bars = Progress(
            TextColumn("  {task.description}", markup=False),
            BarColumn(),
            TextColumn("{task.fields[count]}"),
            TimeElapsedColumn(),
            console=console,
            transient=True,
            disable=not console.is_terminal,
        )
        self._jobs: dict[str, tuple[TaskID, str, float]] = {}
        self._shards: dict[str, dict[str, tuple[int, int]]] = {}

    def __enter__(self) -> Self:
        self._bars.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._bars.stop()

    def show(self, events: list[dict[str, Any]]) -> None:
        for event in events:
            if event["kind"] == "error":
                self.failure = self.failure or _failure(event)
            elif event["kind"] == "waiting":
                self._say(event["message"])
            elif event["kind"] == "start":
                self._start(event["job"], event["doing"])
            elif event["job"] in self._jobs:
                (self._advance if event["kind"] == "progress" else self._finish)(event)

    def _say(self, message: str) -> None:
        is_warning = message.startswith("!")
        if not (is_warning and message in self._warnings):  # Several steps may give the same.
            self._console.print(f"  {message}", style="yellow" if is_warning else None)
        self._warnings.add(message)

    def _start(self, job: str, doing: str) -> None:
        self.started = True
        self._jobs[job] = self._bars.add_task(doing, total=None, count=""), doing, time.monotonic()
        self._shards[job] = {}

    def _advance(self, event: dict[str, Any]) -> None:
        bar, doing, _ = self._jobs[event["job"]]
        done = event["done"]
        total = event["total"]
        self._shards[event["job"]][event["label"]] = total - event["kept"], event["kept"]
        description = f"{doing}: {event['label']}"
        count = f"{done:,}/{total:,}"
        # One more than the total keeps the clock running between two maps of the same job.
        self._bars.update(
            bar, description=description, completed=done, total=total + 1, count=count
        )

    def _finish(self, event: dict[str, Any]) -> None:
        bar, doing, began = self._jobs.pop(event["job"])
        self._bars.remove_task(bar)
        details = f"{time.monotonic() - began:.1f} s"
        if shards := self._shards[event["job"]].values():
            computed, kept = map(sum, zip(*shards, strict=True))
            details += f", {counted(computed, 'shard')} computed"
            details += f", {kept:,} kept" if kept else ""
        self._console.print(f"  {doing} ({details})")


def _failure(event: dict[str, Any]) -> AgglomError:
    error = AgglomError(event["message"])
    error.exit_status = event["status"]
    return error
