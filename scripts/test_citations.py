from agglom.stages.citation_tests import run_class_tests
from agglom.workflow.job import running

with running(globals(), "Testing citations") as job:
    classes = job.table("controls", "classes")
    job.write(run_class_tests(job.value("distances"), classes, job.section("citations"), job.work))
