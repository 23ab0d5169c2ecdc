from agglom.core.atomic import write_text
from agglom.report.html import render_report
from agglom.report.methods import as_latex, paragraphs
from agglom.report.names import Names
from agglom.report.parts import read_part
from agglom.report.references import BIBLIOGRAPHY
from agglom.workflow.job_record import all_notes
from agglom.workflow.running import running

with running(globals(), "Writing the report") as job:
    parts = {name: read_part(job.inputs[name]) for name in job.params["analyses"]}
    names = Names(job.optional_table("industry_names"), job.params["unit"])
    comparison = read_part(job.inputs["comparison"]) if "comparison" in job.inputs else None
    page = render_report(job.params["study"], parts, names, all_notes(job), comparison)
    write_text(job.folder / "report.html", page)
    methods = as_latex(paragraphs(job.params["study"], parts))
    write_text(job.folder / "methods" / "methods.tex", methods)
    write_text(job.folder / "methods" / BIBLIOGRAPHY.name, BIBLIOGRAPHY.read_text("utf-8"))
