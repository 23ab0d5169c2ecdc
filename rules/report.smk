from agglom.core.versions import package_versions
from agglom.workflow.stage_params import page_params

stage = plan.add_stage(
    "comparison",
    script="compare_alternatives",
    inputs=plan.exhibits() | plan.exhibits_of_alternatives(),
    settings=plan.settings_of("by"),
    analyses=plan.study.analyses,
    alternatives=[[a.alternative, a.study.by, a.places()] for a in plan.alternatives],
    alternatives_of_inputs=plan.alternatives_of_inputs(),
)


rule compare_alternatives:
    """Set each alternative's main figures beside the study's."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=1000,
    params:
        **stage.params,
    script:
        "../scripts/compare_alternatives.py"


stage = plan.add_stage(
    "report",
    script="render_report",
    inputs=plan.exhibits() | plan.comparison() | plan.tables("industry_names"),
    study=plan.as_published(),
    analyses=plan.study.analyses,
    versions=package_versions(),
    **page_params(plan),
)


rule render_report:
    """Put the whole study on one offline page."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=2000,
    params:
        **stage.params,
    script:
        "../scripts/render_report.py"


stage = plan.add_stage(
    "published",
    script="publish_results",
    inputs=plan.exhibits()
    | plan.exhibits_of_alternatives()
    | plan.comparison()
    | plan.earlier("report"),
    study=plan.as_published(),
    contents=plan.all_contents(),
    versions=package_versions(),
    alternatives_of_inputs=plan.alternatives_of_inputs(),
)


rule publish_results:
    """Put the finished results in place, with their manifest."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=1000,
    params:
        **stage.params,
    script:
        "../scripts/publish_results.py"
