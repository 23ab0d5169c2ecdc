from agglom.analyses.citations.exhibits.present import present_citations
from agglom.analyses.citations.settings import Citations
from agglom.workflow.presenting import exhibits_of
from agglom.workflow.running import running

with running(globals(), "Drawing citations") as job:
    results = job.tables("controls", "tests", "pool") | {
        "matches": job.table("inventors", "matches")
    }
    with exhibits_of(job) as out:
        present_citations(results, job.settings(Citations), out)
