from agglom.analyses.dynamics.settings import panel_geography

PANEL_GEOGRAPHY = {
    role: plan.stages[f"input_{name}"]
    for role, name in panel_geography(plan.given, plan.study.dynamics.weights).items()
}
stage = plan.add_stage(
    "panel",
    script="prepare_panel",
    inputs=plan.tables("panel") | PANEL_GEOGRAPHY,
    settings=plan.settings_of(
        "dynamics.years", "dynamics.horizon", "dynamics.weights", "dynamics.neighbours"
    ),
)


rule prepare_panel:
    """Check the panel, and find each region's neighbours."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=1500,
    params:
        **stage.params,
    script:
        "../scripts/prepare_panel.py"


stage = plan.add_stage(
    "dynamics",
    script="estimate_dynamics",
    inputs=plan.earlier("panel"),
    settings=plan.settings_of("seed", "dynamics"),
)


rule estimate_dynamics:
    """Estimate the vector field, test it, and forecast from it."""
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
        "../scripts/estimate_dynamics.py"


stage = plan.add_stage(
    "exhibits_dynamics",
    script="present_dynamics",
    inputs=plan.earlier(results="dynamics"),
    settings=plan.settings_for_drawing("dynamics", "dynamics"),
    simulated=plan.simulated("panel"),
    **drawing_params(plan, "dynamics"),
)


rule present_dynamics:
    """Write the results, tables and figures of the dynamics."""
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
        "../scripts/present_dynamics.py"
