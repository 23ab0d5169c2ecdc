"""What the user's arguments for Snakemake ask for, as Snakemake's own parser reads them."""

from collections.abc import Sequence
from enum import Enum

_GROUPS_THAT_RUN_NOTHING = ("UTILITIES", "REPORTS")


class Intent(Enum):
    RUN = "run"
    DRY_RUN = "dry run"
    UTILITY = "utility"
    """Such as --dag or --summary, which print something in place of running."""


def intent_of(arguments: Sequence[str]) -> Intent:
    if not arguments:
        return Intent.RUN
    from snakemake.cli import get_argument_parser  # It takes a second to import.

    parser = get_argument_parser()
    given = parser.parse_known_args(arguments)[0]
    usual = parser.parse_args([])
    if given.dryrun or given.executor == "dryrun":
        return Intent.DRY_RUN
    for group in parser._action_groups:
        if group.title in _GROUPS_THAT_RUN_NOTHING:
            names = (action.dest for action in group._group_actions)
            if any(getattr(given, name, None) != getattr(usual, name, None) for name in names):
                return Intent.UTILITY
    return Intent.RUN
