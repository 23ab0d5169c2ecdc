from agglom.stages.citation_controls import match_all
from agglom.workflow.job import running

with running(globals(), "Matching controls") as job:
    matched, tables = match_all(job.tables("sample"), job.section("citations"), job.work.notes)
    job.write_value(matched)
    job.write(tables)
