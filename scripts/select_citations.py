from agglom.inputs.patents import citation_batches
from agglom.stages.citation_sample import select_citations
from agglom.workflow.job import running

with running(globals(), "Selecting citations") as job:
    patents, supplement, inventors = map(job.table, ("patents", "patent_supplement", "inventors"))
    batches = citation_batches(job.study.inputs.given()["citations"], job.work.notes)
    years = job.section("citations").originating_years
    job.write(select_citations(patents, supplement, inventors, batches, years, job.work.notes))
