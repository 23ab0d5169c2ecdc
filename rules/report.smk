EXHIBITS = {name: STAGES / f"exhibits_{name}" for name in plan.study.analyses}
RESULTS = {
    f"{name}_results": STAGES / ("citation_tests" if name == "citations" else name)
    for name in plan.study.analyses
}


rule render_report:
    """Put the whole study on one offline page."""
    input:
        **EXHIBITS,
        **RESULTS,
        **({"regions": STAGES / "regions"} if plan.study.clusters else {}),
        **plan.tables("industry_names"),
    output:
        folder=directory(STAGES / "report"),
    log:
        LOGS / "render_report.log",
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings={},
        study=plan.as_published(),
        code=fingerprint("render_report", "report/page"),
    script:
        "../scripts/render_report.py"


rule publish_results:
    """Put the finished results in place, with their manifest."""
    input:
        **EXHIBITS,
        report=STAGES / "report",
    output:
        folder=directory(STAGES / "published"),
    log:
        LOGS / "publish_results.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings={},
        study=plan.as_published(),
        contents=plan.contents_of(*plan.given),
        code=fingerprint("publish_results"),
    script:
        "../scripts/publish_results.py"
