from pathlib import Path

from agglom.workflow.clean import remove_old_shards
from agglom.workflow.job_record import all_notes, stage_folders
from agglom.workflow.manifest import publish_study
from agglom.workflow.running import running

with running(globals(), "Publishing the results") as job:
    job.published = publish_study(
        job.inputs, job.params["study"], job.params["contents"], all_notes(job), job.folder
    )
    remove_old_shards(Path(), stage_folders(job))
