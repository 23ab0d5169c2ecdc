from agglom.stages.panel import prepare_panel
from agglom.workflow.job import running

with running(globals(), "Preparing the panel") as job:
    panel, regions, links = map(job.table, ("panel", "regions", "links"))
    job.write(prepare_panel(panel, regions, links, job.section("dynamics"), job.work.notes))
