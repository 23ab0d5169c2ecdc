PLANTS = "establishments" if "establishments" in plan.given else "counts"
stage = plan.add_stage(
    "localization",
    script="test_localization",
    inputs=plan.centres() | plan.earlier(plants=f"input_{PLANTS}"),
    settings=plan.settings_of("seed", "by_kind", "industries", "localization"),
)


rule test_localization:
    """Test each industry, group and pair by the distances between its plants."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(4000, PLANTS)),
    params:
        **stage.params,
    script:
        "../scripts/test_localization.py"


stage = plan.add_stage(
    "exhibits_localization",
    script="present_localization",
    inputs=plan.tables("industry_names") | plan.earlier(results="localization"),
    settings=plan.settings_for_drawing("localization", "by", "localization"),
    simulated=plan.simulated(PLANTS),
    **drawing_params(plan, "localization"),
)


rule present_localization:
    """Write the results, tables and figures of the localization tests."""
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
        "../scripts/present_localization.py"
