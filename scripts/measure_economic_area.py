from agglom.workflow.running import running

with running(globals(), "Measuring economic area") as job:
    job.write({"economic_area": job.regional().economic_area})
