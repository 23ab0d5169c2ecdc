PLANTS = "establishments" if "establishments" in plan.given else "counts"


rule test_localization:
    """Test each industry, group and pair by the distances between its plants."""
    input:
        **plan.centres(),
        plants=STAGES / f"input_{PLANTS}",
    output:
        folder=directory(STAGES / "localization"),
    log:
        LOGS / "test_localization.log",
    benchmark:
        BENCHMARKS / "test_localization.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(4000, PLANTS)),
    params:
        settings=plan.settings_of("seed", "by_kind", "industries", "localization"),
        code=fingerprint("test_localization"),
    script:
        "../scripts/test_localization.py"


rule present_localization:
    """Write the results, tables and figures of the localization tests."""
    input:
        **plan.tables("industry_names"),
        results=STAGES / "localization",
    output:
        folder=directory(STAGES / "exhibits_localization"),
    log:
        LOGS / "present_localization.log",
    benchmark:
        BENCHMARKS / "present_localization.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        settings=plan.settings_of(
            "by",
            "localization",
            "figures.industries",
            "figures.leading",
            "figures.dpi",
            "figures.formats",
        ),
        simulated=plan.simulated(PLANTS),
        unit=plan.study.unit,
        code=exhibit_fingerprint("localization"),
    script:
        "../scripts/present_localization.py"
