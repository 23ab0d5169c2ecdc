# The agglom workflow: snakemake --cores 2 [--configfile STUDY.yaml]

import sys

# Snakemake has put this folder first. In a checkout, the user's own scripts may lie here.
sys.path[:] = [folder for folder in sys.path if folder != str(workflow.basedir)]

from agglom.workflow.outcome import outcome
from agglom.workflow.startup import load_plan, start_run
from agglom.workflow.warm_start import handoff_prefix

plan = load_plan(workflow.config_settings)
config.clear()
config.update(plan.config())


workdir: plan.output


include: "rules/analyses.smk"


for number, alternative in enumerate(plan.alternatives, 1):
    prefix = f"alternative_{number}_"

    module:
        name: prefix
        snakefile:
            "rules/alternative.smk"
        config:
            {"plan": alternative, **alternative.config()}

    use rule * from prefix as prefix*


include: "rules/report.smk"


rule all:
    default_target: True
    input:
        receipts=[stage.receipt for stage in plan.needed_stages()],
    localrule: True


onstart:
    start_run(plan, workflow.config_settings)
    shell.prefix(handoff_prefix())


onsuccess:
    print(outcome(plan.output))
