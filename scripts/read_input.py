from agglom.inputs.catalogue import read_input
from agglom.workflow.running import running

with running(globals(), "Reading {name_of_input}") as job:
    name = job.params["name_of_input"]
    job.write({name: read_input(name, job.sources(), job.work.notes)})
