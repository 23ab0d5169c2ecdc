from agglom.workflow.job_record import all_notes
from agglom.workflow.manifest import publish_study
from agglom.workflow.running import running

with running(globals(), "Publishing the results") as job:
    job.published = publish_study(
        job.inputs, job.params["study"], job.params["contents"], all_notes(job), job.folder
    )
