from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Measured
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.workflow.job import running

with running(globals(), "Testing citations") as job:
    classes = job.table("controls", "classes")
    job.write(
        run_class_tests(
            job.records("distances", Measured), classes, job.settings(Citations), job.work
        )
    )
