from agglom.workflow.running import running

with running(globals(), "Describing regions") as job:
    job.write({"regions": job.regional().regions})
