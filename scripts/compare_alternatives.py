from agglom.report.alternatives import compare_alternatives
from agglom.workflow.running import running

with running(globals(), "Comparing the alternatives") as job:
    study = {analysis: job.inputs[analysis] for analysis in job.params["analyses"]}
    alternatives = {
        name: {analysis: job.inputs[place] for analysis, place in places.items()}
        for name, places in job.params["alternatives"]
    }
    compare_alternatives(study, alternatives, job.by, job.folder)
