stage = plan.add_stage(
    "profiles",
    script="profile_regions",
    inputs=plan.of_map("regions") | plan.earlier("counts"),
    settings=plan.settings_of("industries", "profiles"),
)


rule profile_regions:
    """Find each region's specialities, its specialisation and diversity, and its shift-share."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(2500, plan.plants_input),
    params:
        **stage.params,
    script:
        "../scripts/profile_regions.py"


stage = plan.add_stage(
    "exhibits_profiles",
    script="present_profiles",
    inputs=plan.tables("industry_names")
    | plan.of_map("regions")
    | plan.memberships()
    | plan.earlier(results="profiles"),
    settings=plan.settings_for_drawing("profiles", "by", "profiles"),
    simulated=plan.simulated(plan.plants_input),
    **drawing_params(plan, "profiles"),
)


rule present_profiles:
    """Write the results, tables, figures and maps of the profiles."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2500, plan.plants_input)),
    params:
        **stage.params,
    script:
        "../scripts/present_profiles.py"
