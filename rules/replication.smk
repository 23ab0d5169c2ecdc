stage = plan.add_stage(
    "replication",
    script="replicate_papers",
    settings=plan.settings_of("seed"),
    experiments=plan.study.replication,
)


rule replicate_papers:
    """Run the papers' experiments that need no data."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1500),
    params:
        **stage.params,
    script:
        "../scripts/replicate_papers.py"


stage = plan.add_stage(
    "exhibits_replication",
    script="present_replication",
    inputs=plan.earlier(results="replication"),
    settings=plan.settings_for_drawing("replication"),
    simulated=True,
    **drawing_params(plan, "replication"),
)


rule present_replication:
    """Set our results beside the published ones."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1000),
    params:
        **stage.params,
    script:
        "../scripts/present_replication.py"
