stage = plan.add_stage(
    "inventors",
    script="place_inventors",
    inputs=plan.tables("inventors", "places", "fallback_places"),
)


rule place_inventors:
    """Give each inventor a place."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(2000, "patents", "inventors"),
    params:
        **stage.params,
    script:
        "../scripts/place_inventors.py"


stage = plan.add_stage(
    "citation_sample",
    script="select_citations",
    inputs=plan.tables("patents", "patent_supplement") | plan.earlier("inventors"),
    settings=plan.settings_of("citations.originating_years"),
    **plan.source_of("citations"),
)


rule select_citations:
    """Read the citations of the originating patents, and drop self-citations."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(2000, "patents", "inventors"),
    params:
        **stage.params,
    script:
        "../scripts/select_citations.py"


stage = plan.add_stage(
    "citation_controls",
    script="match_controls",
    inputs=plan.earlier(sample="citation_sample"),
    settings=plan.settings_of("citations.controls", "citations.min_places"),
)


rule match_controls:
    """Find each citation's controls, and drop the classes in too few places."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(2000, "patents", "inventors"),
    params:
        **stage.params,
    script:
        "../scripts/match_controls.py"


stage = plan.add_stage(
    "citation_distances",
    script="measure_citations",
    inputs=plan.earlier(placed="inventors", sample="citation_sample", controls="citation_controls"),
    settings=plan.settings_of("citations.distances"),
)


rule measure_citations:
    """Measure the distance to every citing and control patent, once."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2000, "patents", "inventors")),
    params:
        **stage.params,
    script:
        "../scripts/measure_citations.py"


stage = plan.add_stage(
    "citation_tests",
    script="test_citations",
    inputs=plan.earlier(controls="citation_controls", distances="citation_distances"),
    settings=plan.settings_of("seed", "citations"),
)


rule test_citations:
    """Test each patent class with the K- and the L-density."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2000, "patents", "inventors")),
    params:
        **stage.params,
    script:
        "../scripts/test_citations.py"


stage = plan.add_stage(
    "citation_pool",
    script="pool_citations",
    inputs=plan.earlier(
        placed="inventors",
        sample="citation_sample",
        controls="citation_controls",
        distances="citation_distances",
    ),
    settings=plan.settings_of("seed", "citations"),
)


rule pool_citations:
    """Compute the density and regression measures of the pooled sample."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2000, "patents", "inventors")),
    params:
        **stage.params,
    script:
        "../scripts/pool_citations.py"


stage = plan.add_stage(
    "exhibits_citations",
    script="present_citations",
    inputs=plan.earlier(
        "inventors", controls="citation_controls", tests="citation_tests", pool="citation_pool"
    ),
    settings=plan.settings_for_drawing("citations", "citations"),
    simulated=plan.simulated("patents", "inventors", "citations"),
    **drawing_params(plan, "citations"),
)


rule present_citations:
    """Write the results, tables and figures of the citation tests."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1500),
    params:
        **stage.params,
    script:
        "../scripts/present_citations.py"
