"""The `agglom` command."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from agglom import __version__
from agglom.core.errors import AgglomError, InputError, explain_os_error
from agglom.core.home import EXAMPLE_STUDY
from agglom.core.machine import available_cores
from agglom.core.phrases import counted
from agglom.study.file import load_study
from agglom.study.model import Study
from agglom.workflow.clean import clean as clean_cache
from agglom.workflow.exports import stale_exports
from agglom.workflow.flags import Intent, intent_of
from agglom.workflow.launch import launch, maintain, print_only
from agglom.workflow.layout import SNAKEMAKE_LOG
from agglom.workflow.outcome import outcome
from agglom.workflow.receipts import last_receipt

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)

StudyFile = Annotated[
    Path | None, typer.Argument(metavar="STUDY.yaml", help="By default, the bundled example.")
]
Output = Annotated[Path | None, typer.Option(help="The results folder, in place of the study's.")]


class ExportFormat(StrEnum):
    XLSX = "xlsx"
    DTA = "dta"


def _show_version(wanted: bool) -> None:
    if wanted:
        console.print(f"agglom {__version__}")
        raise typer.Exit


@app.callback()
def agglom(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Measure where economic activity clusters."""


@app.command()
def run(
    context: typer.Context,
    study_file: StudyFile = None,
    cores: Annotated[int | None, typer.Option(min=1, help="By default, all.")] = None,
    output: Output = None,
) -> None:
    """Run a study, redoing only what changed. Arguments after -- go to Snakemake."""
    study = _load(study_file, output)
    extra = context.obj or []
    cores = cores or available_cores()
    intent = intent_of(extra)
    if intent is Intent.PRINT:
        print_only(study, cores, extra)
    elif intent is Intent.MAINTAIN:
        maintain(study, cores, extra)
    else:
        console.print(f"{study.name}: {', '.join(study.analyses)}", style="bold")
        folder = Path(str(study.output))
        published_before = last_receipt(folder)
        worked = launch(study, study_file or EXAMPLE_STUDY, cores, extra, console)
        _refresh_exports(folder)
        has_published = last_receipt(folder) not in ({}, published_before)
        # A flag such as --until stops a run early.
        if extra and not has_published and not _is_up_to_date(study):
            console.print(
                "\nSnakemake has ended, and the results are not up to date with the study file. "
                f"See {folder / SNAKEMAKE_LOG}."
            )
            return
        console.print("" if worked else "Nothing to do: the results are up to date.\n")
        console.print(outcome(folder))


def _refresh_exports(output: Path) -> None:
    """One that cannot be written again stays, and the last words of the run say that it is old."""
    for kind in stale_exports(output):
        from agglom.journal.export import write_export

        try:
            warnings = write_export(output, kind).warnings
            console.print(f"  Exporting to {kind} again")
        except InputError as error:
            warnings = [str(error)]
        for warning in warnings:
            console.print(f"  ! {warning}", style="yellow")


def _is_up_to_date(study: Study) -> bool:
    from agglom.workflow.status import outdated_stages, plan_of

    return not outdated_stages(plan_of(study))


@app.command()
def check(study_file: StudyFile = None) -> None:
    """Read and validate every input, print what was understood, and run nothing."""
    from agglom.workflow.check import check_study

    study = _load(study_file, None)
    notes = check_study(study)
    for subject in dict.fromkeys(note.subject for note in notes):
        console.print(subject, style="bold")
        for note in (note for note in notes if note.subject == subject):
            prefix, style = ("  ! ", "yellow") if note.warning else ("    ", None)
            console.print(prefix + note.message, style=style)
    console.print(f"\nThe study is ready to run: {', '.join(study.analyses)}.")


@app.command()
def draft(files: Annotated[list[Path], typer.Argument(metavar="FILE...")]) -> None:
    """Write study.yaml for your own files: plants, counts, panels, maps or patents."""
    from agglom.drafting.writing import write_draft

    for line in write_draft(files, Path("study.yaml")):
        console.print(line, style="yellow" if line.lstrip().startswith("!") else None)


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Write a commented study file and small sample inputs that run."""
    from agglom.example.starter import write_starter

    study_file = write_starter(folder)
    console.print(f"Wrote {study_file} and simulated sample inputs. Next: agglom run {study_file}")


@app.command()
def export(
    study_file: StudyFile = None,
    to: Annotated[ExportFormat, typer.Option(help="Excel or Stata.")] = ExportFormat.XLSX,
    output: Output = None,
) -> None:
    """Write the result tables for Excel or Stata, under export/ in the results folder."""
    from agglom.journal.export import export_results

    study = _load(study_file, output)
    exported = export_results(study, to.value)
    for warning in exported.warnings:
        console.print(f"  ! {warning}", style="yellow")
    console.print(f"Wrote {counted(exported.tables, 'table')} to {exported.place}.")


@app.command()
def pack(
    to: Annotated[Path, typer.Option(metavar="FILE.zip", help="The package to write.")],
    study_file: StudyFile = None,
    without_data: Annotated[
        bool,
        typer.Option(
            "--without-data", help="Leave out the inputs, and results that list their rows."
        ),
    ] = False,
    output: Output = None,
) -> None:
    """Write a replication package of a study whose results are up to date."""
    from agglom.journal.pack import pack_study

    contents = pack_study(_load(study_file, output), to, with_data=not without_data)
    size = f"{counted(len(contents.files), 'file')}, {to.stat().st_size / 1e6:,.1f} MB"
    console.print(f"Wrote {to} ({size}). Next: agglom verify {to}")
    console.print(
        "Complete the marked places in its README.md and LICENSE.txt. It will still verify."
    )


@app.command()
def verify(
    package: Annotated[
        Path, typer.Argument(metavar="PACKAGE", help="A zip file, or the unpacked folder.")
    ],
    data: Annotated[
        Path | None, typer.Option(help="A folder with the inputs, if the package lacks them.")
    ] = None,
    into: Annotated[
        Path | None, typer.Option(help="A new folder to work in. By default, a temporary one.")
    ] = None,
    cores: Annotated[int | None, typer.Option(min=1, help="By default, all.")] = None,
) -> None:
    """Run a package afresh and compare its tables. Exit with 0 if they agree, and 1 if not."""
    from agglom.journal.verify import verify_package

    if not verify_package(package, into, data, cores or available_cores(), console):
        raise typer.Exit(1)


@app.command()
def clean(study_file: StudyFile = None, output: Output = None) -> None:
    """Drop the cache entries that the last run did not use. Results stay."""
    files, size = clean_cache(Path(str(_load(study_file, output).output)))
    console.print(f"Removed {counted(files, 'stale file')} ({size / 1e6:.1f} MB).")


def _load(study_file: Path | None, output: Path | None) -> Study:
    return load_study(study_file or EXAMPLE_STUDY, {"output": str(output)} if output else None)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Findings have Greek letters.
    arguments = sys.argv[1:]
    split = arguments.index("--") if "--" in arguments else len(arguments)
    try:
        app(args=arguments[:split], obj=arguments[split + 1 :], prog_name="agglom")
    except AgglomError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        print(f"Error: {explain_os_error(error)}", file=sys.stderr)
        sys.exit(2)
