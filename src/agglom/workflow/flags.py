"""What the user's arguments for Snakemake ask for, as Snakemake's own parser reads them."""

from collections.abc import Sequence
from enum import Enum

from agglom.core.home import HOME

_PRINTING = [
    "lint",
    "dag",
    "print_compilation",
    "list_conda_envs",
    "list_rules",
    "list_target_rules",
    "rulegraph",
    "filegraph",
    "d3dag",
    "summary",
    "detailed_summary",
    "list_changes",
    "list_input_changes",
    "list_params_changes",
    "containerize",
]
_MAINTAINING = [
    "report",
    "conda_cleanup_envs",
    "conda_create_envs_only",
    "container_cleanup_images",
    "archive",
    "generate_unit_tests",
    "export_cwl",
    "unlock",
    "cleanup_metadata",
    "cleanup_shadow",
    "list_untracked",
    "delete_all_output",
    "delete_temp_output",
]


class Intent(Enum):
    RUN = "run"
    PRINT = "print"
    """A dry run, a graph or a summary. Nothing on disk may change."""
    MAINTAIN = "maintain"
    """Such as --archive or --unlock, which work on the output folder and run no job."""


def intent_of(arguments: Sequence[str]) -> Intent:
    if not arguments:
        return Intent.RUN
    from snakemake.cli import get_argument_parser  # It takes a second to import.

    parsed, _ = get_argument_parser().parse_known_args(arguments)
    given = {name for name, value in vars(parsed).items() if value}
    if parsed.report_after_run:
        given.discard("report")
    if parsed.dryrun or parsed.executor == "dryrun" or given.intersection(_PRINTING):
        return Intent.PRINT
    if given.intersection(_MAINTAINING):
        return Intent.MAINTAIN
    return Intent.RUN


def with_bundled_profile(arguments: Sequence[str]) -> list[str]:
    """`--profile slurm` is the bundled one, since an installed package has no envs/ at hand."""
    bundled = str(HOME / "envs" / "slurm")
    changed: list[str] = []
    for argument in arguments:
        if argument == "--profile=slurm":
            changed += ["--profile", bundled]
        elif argument == "slurm" and changed[-1:] == ["--profile"]:
            changed.append(bundled)
        else:
            changed.append(argument)
    return changed
