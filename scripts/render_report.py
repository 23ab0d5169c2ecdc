from agglom.atomic import read_json, write_text
from agglom.report import FINDINGS
from agglom.report.html import render_report
from agglom.study import ANALYSES
from agglom.workflow.job import running
from agglom.workflow.presenting import names_of

with running(globals(), "Writing the report") as job:
    analyses = [name for name in ANALYSES if name in job.inputs]
    results = {name: job.tables(f"{name}_results") for name in analyses}
    findings = {name: read_json(job.inputs[name] / FINDINGS)["findings"] for name in analyses}
    regions, names = job.table("regions"), names_of(job)
    page = render_report(job.params.study, results, findings, regions, names, job.all_notes())
    write_text(job.folder / "report.html", page)
