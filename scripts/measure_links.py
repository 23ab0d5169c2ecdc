from agglom.workflow.job import running

with running(globals(), "Measuring links") as job:
    job.write({"lengths": job.regional().lengths})
