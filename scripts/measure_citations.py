from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Matched, locations_of, measure_all
from agglom.workflow.running import running

with running(globals(), "Measuring citation distances") as job:
    where = locations_of(job.tables("sample"), job.table("placed", "places"))
    matched = job.records("controls", Matched)
    kinds = job.settings(Citations).distances
    job.write_records(measure_all(matched, where, kinds, job.work))
