from agglom.workflow.running import running

with running(globals(), "Linking regions") as job:
    data = job.regional()
    job.write({"links": data.links, "standing": data.standing})
