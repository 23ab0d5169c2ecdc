rule profile_regions:
    """Find each region's specialities, its specialisation and diversity, and its shift-share."""
    input:
        **plan.of_map("regions"),
        counts=STAGES / "counts",
    output:
        folder=directory(STAGES / "profiles"),
    log:
        LOGS / "profile_regions.log",
    benchmark:
        BENCHMARKS / "profile_regions.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(2500, plan.plants_input),
    params:
        settings=plan.settings_of("industries", "profiles"),
        code=fingerprint("profile_regions"),
    script:
        "../scripts/profile_regions.py"


rule present_profiles:
    """Write the results, tables, figures and maps of the profiles."""
    input:
        **plan.tables("industry_names"),
        **plan.of_map("regions"),
        **plan.memberships(),
        results=STAGES / "profiles",
    output:
        folder=directory(STAGES / "exhibits_profiles"),
    log:
        LOGS / "present_profiles.log",
    benchmark:
        BENCHMARKS / "present_profiles.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2500, plan.plants_input)),
    params:
        settings=plan.settings_of(
            "by",
            "profiles",
            "figures",
            "-figures.classes",
            "-figures.industries",
            "-figures.second_zeta",
        ),
        simulated=plan.simulated(plan.plants_input),
        unit=plan.study.unit,
        code=exhibit_fingerprint("profiles"),
    script:
        "../scripts/present_profiles.py"
