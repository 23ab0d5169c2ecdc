rule measure_concentration:
    """Fit the SEC model and compute the classic indexes of each industry."""
    input:
        regions=STAGES / "regions",
        links=STAGES / "links",
        counts=STAGES / "counts",
    output:
        folder=directory(STAGES / "concentration"),
    log:
        LOGS / "measure_concentration.log",
    threads: workflow.cores
    resources:
        mem_mb=lambda wildcards, threads: 3000 + 1500 * threads,
    params:
        settings=plan.settings_of("industries", "concentration"),
        code=fingerprint("measure_concentration"),
    script:
        "../scripts/measure_concentration.py"


rule present_concentration:
    """Write the results, tables and figures of the concentration indexes."""
    input:
        **plan.tables("industry_names"),
        regions=STAGES / "regions",
        results=STAGES / "concentration",
    output:
        folder=directory(STAGES / "exhibits_concentration"),
    log:
        LOGS / "present_concentration.log",
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings=plan.settings_of("seed", "figures.industries", "figures.leading", "figures.dpi"),
        simulated=plan.simulated(plan.plants_input),
        code=exhibit_fingerprint("concentration"),
    script:
        "../scripts/present_concentration.py"
