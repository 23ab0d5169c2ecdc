EXHIBITS = {name: STAGES / f"exhibits_{name}" for name in plan.study.analyses}


rule publish_results:
    """Put the finished results in place, with their manifest."""
    input:
        **EXHIBITS,
    output:
        folder=directory(STAGES / "published"),
    log:
        LOGS / "publish_results.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=plan.settings_of("name"),
        study=plan.as_published(),
        contents=plan.contents_of(*plan.given),
        code=fingerprint("publish_results"),
    script:
        "../scripts/publish_results.py"
