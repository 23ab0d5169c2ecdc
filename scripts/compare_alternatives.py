from agglom.report.alternatives import ComparedStudy, compare_alternatives
from agglom.workflow.running import running

with running(globals(), "Comparing the alternatives") as job:
    study = ComparedStudy(
        job.by, {analysis: job.inputs[analysis] for analysis in job.params["analyses"]}
    )
    alternatives = {}
    for name, by, places in job.params["alternatives"]:
        exhibits = {analysis: job.inputs[place] for analysis, place in places.items()}
        alternatives[name] = ComparedStudy(by, exhibits)
    compare_alternatives(study, alternatives, job.folder)
