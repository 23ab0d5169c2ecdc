from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Matched, Measured, locations_of
from agglom.analyses.citations.steps.pool import pool_citations
from agglom.workflow.running import running

with running(globals(), "Pooling citations") as job:
    where = locations_of(job.tables("sample"), job.table("placed", "places"))
    measured = job.records("distances", Measured)
    matched = job.records("controls", Matched)
    job.write(pool_citations(measured, matched, where, job.settings(Citations), job.work))
