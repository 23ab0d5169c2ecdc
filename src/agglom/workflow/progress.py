"""What a running job tells its log and the launcher."""

import time

from agglom.workflow.events import emit

_SECONDS_BETWEEN_EVENTS = 0.25


class JobProgress:
    def __init__(self, label: str) -> None:
        """`label` names the job in events, such as `counts` or `alternatives/wide/counts`."""
        self.label = label
        self.kept_shards = 0
        self._last_event = 0.0

    def say(self, message: str) -> None:
        print(message, flush=True)
        emit("waiting", self.label, message=message)

    def count_shards(self, task: str, done: int, kept: int, total: int) -> None:
        if done == total:
            self.kept_shards += kept
            print(f"{task}: {total - kept} shards computed, {kept} kept", flush=True)
        is_first_or_last = done in (kept, total)
        if is_first_or_last or time.monotonic() - self._last_event > _SECONDS_BETWEEN_EVENTS:
            self._last_event = time.monotonic()
            emit("progress", self.label, label=task, done=done, kept=kept, total=total)
