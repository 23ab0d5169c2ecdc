from agglom.workflow.running import running

with running(globals(), "Measuring links") as job:
    job.write({"lengths": job.regional().lengths})
