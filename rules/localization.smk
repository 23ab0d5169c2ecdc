rule test_localization:
    """Test each industry and pair with the K- and the L-density."""
    input:
        **plan.tables("establishments"),
    output:
        folder=directory(STAGES / "localization"),
    log:
        LOGS / "test_localization.log",
    threads: workflow.cores
    resources:
        mem_mb=plan.memory(2000, "establishments"),
    params:
        settings=plan.settings_of("seed", "industries", "localization"),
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
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=plan.settings_of(
            "localization", "figures.industries", "figures.leading", "figures.dpi"
        ),
        simulated=plan.simulated("establishments"),
        code=exhibit_fingerprint("localization"),
    script:
        "../scripts/present_localization.py"
