rule compare_alternatives:
    """Set each alternative's main figures beside the study's."""
    input:
        **plan.exhibits(),
        **plan.exhibits_of_alternatives(),
    output:
        folder=directory(STAGES / "comparison"),
    log:
        LOGS / "compare_alternatives.log",
    benchmark:
        BENCHMARKS / "compare_alternatives.tsv"
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=plan.settings_of("by"),
        analyses=plan.study.analyses,
        alternatives=[[other.alternative, other.places()] for other in plan.alternatives],
        code=fingerprint("compare_alternatives"),
    script:
        "../scripts/compare_alternatives.py"


rule render_report:
    """Put the whole study on one offline page."""
    input:
        **plan.exhibits(),
        **plan.comparison(),
        **plan.tables("industry_names"),
    output:
        folder=directory(STAGES / "report"),
    log:
        LOGS / "render_report.log",
    benchmark:
        BENCHMARKS / "render_report.tsv"
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings={},
        study=plan.as_published(),
        unit=plan.study.unit,
        analyses=plan.study.analyses,
        code=fingerprint("render_report", "report/page", "report"),
    script:
        "../scripts/render_report.py"


rule publish_results:
    """Put the finished results in place, with their manifest."""
    input:
        **plan.exhibits(),
        **plan.exhibits_of_alternatives(),
        **plan.comparison(),
        report=STAGES / "report",
    output:
        folder=directory(STAGES / "published"),
    log:
        LOGS / "publish_results.log",
    benchmark:
        BENCHMARKS / "publish_results.tsv"
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings={},
        study=plan.as_published(),
        contents=plan.all_contents(),
        code=fingerprint("publish_results"),
    script:
        "../scripts/publish_results.py"
