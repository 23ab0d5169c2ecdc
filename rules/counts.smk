stage = plan.add_stage(
    "counts",
    script="count_plants",
    inputs=plan.of_map("regions") | plan.earlier(plants=f"input_{plan.plants_input}"),
    settings=plan.settings_of("by_kind"),
)


rule count_plants:
    """Count plants by region and industry."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(1500, plan.plants_input),
    params:
        **stage.params,
    script:
        "../scripts/count_plants.py"
