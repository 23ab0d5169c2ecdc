from agglom.analyses.dynamics.settings import panel_geography

PANEL_GEOGRAPHY = panel_geography(plan.given, plan.study.dynamics.weights)


rule prepare_panel:
    """Check the panel, and find each region's neighbours."""
    input:
        **plan.tables("panel"),
        **{role: STAGES / f"input_{name}" for role, name in PANEL_GEOGRAPHY.items()},
    output:
        folder=directory(STAGES / "panel"),
    log:
        LOGS / "prepare_panel.log",
    benchmark:
        BENCHMARKS / "prepare_panel.tsv"
    threads: 1
    resources:
        mem_mb=1500,
    params:
        settings=plan.settings_of(
            "dynamics.years", "dynamics.horizon", "dynamics.weights", "dynamics.neighbours"
        ),
        code=fingerprint("prepare_panel"),
    script:
        "../scripts/prepare_panel.py"


rule estimate_dynamics:
    """Estimate the vector field, test it, and forecast from it."""
    input:
        panel=STAGES / "panel",
    output:
        folder=directory(STAGES / "dynamics"),
    log:
        LOGS / "estimate_dynamics.log",
    benchmark:
        BENCHMARKS / "estimate_dynamics.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        settings=plan.settings_of("seed", "dynamics"),
        code=fingerprint("estimate_dynamics"),
    script:
        "../scripts/estimate_dynamics.py"


rule present_dynamics:
    """Write the results, tables and figures of the dynamics."""
    input:
        results=STAGES / "dynamics",
    output:
        folder=directory(STAGES / "exhibits_dynamics"),
    log:
        LOGS / "present_dynamics.log",
    benchmark:
        BENCHMARKS / "present_dynamics.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1000),
    params:
        settings=plan.settings_of("dynamics", "figures.dpi", "figures.formats"),
        simulated=plan.simulated("panel"),
        unit=plan.study.unit,
        code=exhibit_fingerprint("dynamics"),
    script:
        "../scripts/present_dynamics.py"
