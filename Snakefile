# The agglom workflow: snakemake --cores 2 [--configfile STUDY.yaml]

from agglom.workflow.outcome import outcome
from agglom.workflow.plan import BENCHMARKS, LOGS, STAGES, Plan
from agglom.workflow.plan import exhibit_fingerprint, fingerprint, with_threads
from agglom.workflow.warm_start import hand_jobs_off

plan = Plan.of(workflow)
hand_jobs_off(workflow, shell)


workdir: plan.output


rule all:
    input:
        results=plan.results(workflow),
    localrule: True


include: "rules/inputs.smk"
include: "rules/geography.smk"
include: "rules/report.smk"


for analysis in plan.study.analyses:

    include: f"rules/{analysis}.smk"


for number, alternative in enumerate(plan.alternatives, 1):
    prefix = f"alternative_{number}_"

    module:
        name: prefix
        snakefile:
            "rules/alternative.smk"
        config:
            {"plan": alternative, **alternative.for_jobs()}

    use rule * from prefix as prefix*


plan.share_stages(workflow)


onsuccess:
    print(outcome(plan.output))
