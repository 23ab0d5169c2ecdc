from agglom.stages.citation_controls import locations_of, measure_all
from agglom.workflow.job import running

with running(globals(), "Measuring citation distances") as job:
    where = locations_of(job.tables("sample"), job.table("places"))
    job.write_value(
        measure_all(job.value("controls"), where, job.section("citations").distances, job.work)
    )
