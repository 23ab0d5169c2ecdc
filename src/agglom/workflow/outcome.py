"""The last words of a run."""

from pathlib import Path

from agglom.core.atomic import read_json
from agglom.core.phrases import counted
from agglom.workflow.exports import EXPORT, stale_exports
from agglom.workflow.ownership import MANIFEST


def outcome(output: Path) -> str:
    """The headlines, and where the results are."""
    manifest = read_json(output / MANIFEST)
    # Earlier releases wrote no headlines.
    headlines = manifest.get("headlines", manifest.get("findings", []))
    lines = [f"- {headline}" for headline in headlines]
    if warnings := [note for note in manifest.get("notes", []) if note["warning"]]:
        lines += ["", f"{counted(len(warnings), 'note')} on the data: see the end of the report."]
    for kind in stale_exports(output):
        remedy = f"Move any file there that you have edited, and export the study --to {kind}."
        lines += ["", f"! {EXPORT}/ holds an earlier run's numbers. {remedy}"]
    shown = output.relative_to(Path.cwd()) if Path.cwd() in output.parents else output
    return "\n".join([*lines, "", f"Results: {shown}", f"Report:  {shown / 'report.html'}"])
