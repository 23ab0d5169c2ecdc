# The agglom workflow: snakemake --cores 2 [--configfile STUDY.yaml]

from agglom.workflow.outcome import outcome
from agglom.workflow.plan import LOGS, STAGES, Plan, fingerprint

plan = Plan.of(workflow)


workdir: plan.output


rule all:
    input:
        results=STAGES / "published",
    localrule: True


include: "rules/inputs.smk"
include: "rules/geography.smk"
include: "rules/localization.smk"
include: "rules/clusters.smk"
include: "rules/concentration.smk"
include: "rules/dynamics.smk"
include: "rules/citations.smk"
include: "rules/replication.smk"
include: "rules/report.smk"


onsuccess:
    print(outcome(plan.output))
