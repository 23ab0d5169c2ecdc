from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.workflow.running import running

with running(globals(), "Placing inventors") as job:
    inventors = job.table("inventors")
    places = job.optional_table("places")
    fallback = job.optional_table("fallback_places")
    job.write(place_inventors(inventors, places, fallback, job.work.notes))
