from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.sample import select_citations
from agglom.inputs.catalogue import citation_batches
from agglom.workflow.running import running

with running(globals(), "Selecting citations") as job:
    patents = job.table("patents")
    inventors = job.table("inventors")
    supplement = job.optional_table("patent_supplement")
    batches = citation_batches(job.sources().given()["citations"], job.work.notes)
    years = job.settings(Citations).originating_years
    job.write(select_citations(patents, supplement, inventors, batches, years, job.work.notes))
