from agglom.inputs.catalogue import read_input
from agglom.workflow.job import running

with running(globals(), "Reading {name}") as job:
    name = job.wildcards.name
    job.write({name: read_input(name, job.sources(), job.work.notes)})
