rule measure_concentration:
    """Compute each industry's indexes, test its spillovers and fit the SEC model."""
    input:
        **plan.of_map("regions", "links"),
        counts=STAGES / "counts",
    output:
        folder=directory(STAGES / "concentration"),
    log:
        LOGS / "measure_concentration.log",
    benchmark:
        BENCHMARKS / "measure_concentration.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(3000, 1500),
    params:
        settings=plan.settings_of("seed", "industries", "concentration"),
        code=fingerprint("measure_concentration"),
    script:
        "../scripts/measure_concentration.py"


rule present_concentration:
    """Write the results, tables and figures of the concentration indexes."""
    input:
        **plan.tables("industry_names"),
        **plan.of_map("regions"),
        results=STAGES / "concentration",
    output:
        folder=directory(STAGES / "exhibits_concentration"),
    log:
        LOGS / "present_concentration.log",
    benchmark:
        BENCHMARKS / "present_concentration.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        settings=plan.settings_of(
            "seed",
            "by",
            "concentration",
            "figures.industries",
            "figures.leading",
            "figures.dpi",
            "figures.formats",
        ),
        simulated=plan.simulated(plan.plants_input),
        unit=plan.study.unit,
        code=exhibit_fingerprint("concentration"),
    script:
        "../scripts/present_concentration.py"
