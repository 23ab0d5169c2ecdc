from agglom.workflow.job import running
from agglom.workflow.manifest import publish_study

with running(globals(), "Publishing the results") as job:
    job.published = publish_study(
        job.inputs, job.params.study, job.params.contents, job.all_notes(), job.folder
    )
