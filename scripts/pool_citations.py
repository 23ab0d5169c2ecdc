from agglom.stages.citation_controls import locations_of
from agglom.stages.citation_pool import pool_citations
from agglom.workflow.job import running

with running(globals(), "Pooling citations") as job:
    where = locations_of(job.tables("sample"), job.table("places"))
    measured, matched = job.value("distances"), job.value("controls")
    job.write(pool_citations(measured, matched, where, job.section("citations"), job.work))
