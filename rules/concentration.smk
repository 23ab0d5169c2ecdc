stage = plan.add_stage(
    "concentration",
    script="measure_concentration",
    inputs=plan.of_map("regions", "links") | plan.earlier("counts"),
    settings=plan.settings_of("seed", "industries", "concentration"),
)


rule measure_concentration:
    """Compute each industry's indexes, test its spillovers and fit the SEC model."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(3000, 1500),
    params:
        **stage.params,
    script:
        "../scripts/measure_concentration.py"


stage = plan.add_stage(
    "concentration_paper",
    script="summarise_concentration",
    inputs=plan.tables("industry_names") | plan.earlier(results="concentration"),
    settings=plan.settings_of("seed"),
)


rule summarise_concentration:
    """Compute the paper's statistics over industries, and simulate its lattice."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=1000,
    params:
        **stage.params,
    script:
        "../scripts/summarise_concentration.py"


stage = plan.add_stage(
    "exhibits_concentration",
    script="present_concentration",
    inputs=plan.tables("industry_names")
    | plan.of_map("regions")
    | plan.earlier(results="concentration")
    | plan.for_paper("concentration_paper"),
    settings=plan.settings_for_drawing("concentration", "by", "concentration"),
    simulated=plan.simulated(plan.plants_input),
    **drawing_params(plan, "concentration"),
)


rule present_concentration:
    """Write the results, tables and figures of the concentration indexes."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        **stage.params,
    script:
        "../scripts/present_concentration.py"
