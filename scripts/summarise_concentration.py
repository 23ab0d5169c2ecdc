from agglom.analyses.concentration.steps.paper import paper_tables
from agglom.report.names import Names
from agglom.workflow.running import running

with running(globals(), "Summarising concentration") as job:
    names = Names(job.optional_table("industry_names"))
    job.write(paper_tables(job.table("results", "summary"), names, job.work.seed))
