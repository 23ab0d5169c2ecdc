# One of the study's alternatives: the study's own rules, with another plan and other folders.

from agglom.workflow.plan import exhibit_fingerprint, fingerprint, with_threads

plan = config.pop("plan")
STAGES, LOGS, BENCHMARKS = plan.stages, plan.logs, plan.logs / "benchmarks"


include: "inputs.smk"
include: "geography.smk"


for analysis in plan.study.analyses:

    include: f"{analysis}.smk"
