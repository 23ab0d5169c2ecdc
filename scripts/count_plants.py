from agglom.workflow.running import running

with running(globals(), "Counting plants") as job:
    data = job.regional()
    job.write({"counts": data.counts, "strata": data.strata.table(), "followed": data.followed})
    if not data.has_map:
        job.write({"regions": data.regions})
