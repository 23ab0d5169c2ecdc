"""What the tables that compare strata have in common."""

from collections.abc import Mapping

ALL = ""
"""In place of a code, in the row of all industries together."""
NOT_MATCHED = "Plants cannot be followed between the periods, so the test is conservative."
_GREAT_CHANGE = 5


def why_not_comparable(obstacles: Mapping[str, str], first: str, second: str) -> str:
    """Why an industry cannot be compared between two strata, or "" if it can.

    `obstacles` has a reason, or "", for each stratum in which the industry has plants.
    """
    reasons = {name: obstacles.get(name, "It has no plants.") for name in (first, second)}
    return " ".join(f"In {name}: {reason}" for name, reason in reasons.items() if reason)


def changed_greatly(before: int, after: int) -> bool:
    return max(before, after) >= _GREAT_CHANGE * min(before, after)


def size_change(before: int, after: int) -> str:
    """A caution if the number of plants changed greatly, or else ""."""
    if not changed_greatly(before, after):
        return ""
    return f"It went from {before:,} to {after:,} plants, so what the data cover may have changed."
