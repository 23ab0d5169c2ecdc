from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import match_all
from agglom.workflow.running import running

with running(globals(), "Matching controls") as job:
    matched, tables = match_all(job.tables("sample"), job.settings(Citations), job.work.notes)
    job.write_records(matched)
    job.write(tables)
