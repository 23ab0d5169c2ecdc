from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.workflow.running import running

with running(globals(), "Preparing the panel") as job:
    panel = job.table("panel")
    regions = job.optional_table("regions")
    links = job.optional_table("links")
    job.write(prepare_panel(panel, regions, links, job.settings(Dynamics), job.work.notes))
