from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Matched, Measured
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.workflow.running import running

with running(globals(), "Testing citations") as job:
    classes = job.table("controls", "classes")
    measured = job.records("distances", Measured)
    matched = job.records("controls", Matched)
    job.write(run_class_tests(measured, matched, classes, job.settings(Citations), job.work))
