rule place_inventors:
    """Give each inventor a place."""
    input:
        **plan.tables("inventors", "places", "fallback_places"),
    output:
        folder=directory(STAGES / "inventors"),
    log:
        LOGS / "place_inventors.log",
    benchmark:
        BENCHMARKS / "place_inventors.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(2000, "patents", "inventors"),
    params:
        settings={},
        code=fingerprint("place_inventors"),
    script:
        "../scripts/place_inventors.py"


rule select_citations:
    """Read the citations of the originating patents, and drop self-citations."""
    input:
        **plan.tables("patents", "patent_supplement"),
        inventors=STAGES / "inventors",
    output:
        folder=directory(STAGES / "citation_sample"),
    log:
        LOGS / "select_citations.log",
    benchmark:
        BENCHMARKS / "select_citations.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(2000, "patents", "inventors"),
    params:
        settings=plan.settings_of("citations.originating_years"),
        sources=plan.sources_of("citations"),
        contents=plan.contents_of("citations"),
        code=fingerprint("select_citations"),
    script:
        "../scripts/select_citations.py"


rule match_controls:
    """Find each citation's controls, and drop the classes in too few places."""
    input:
        sample=STAGES / "citation_sample",
    output:
        folder=directory(STAGES / "citation_controls"),
    log:
        LOGS / "match_controls.log",
    benchmark:
        BENCHMARKS / "match_controls.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(2000, "patents", "inventors"),
    params:
        settings=plan.settings_of("citations.controls", "citations.min_places"),
        code=fingerprint("match_controls"),
    script:
        "../scripts/match_controls.py"


rule measure_citations:
    """Measure the distance to every citing and control patent, once."""
    input:
        placed=STAGES / "inventors",
        sample=STAGES / "citation_sample",
        controls=STAGES / "citation_controls",
    output:
        folder=directory(STAGES / "citation_distances"),
    log:
        LOGS / "measure_citations.log",
    benchmark:
        BENCHMARKS / "measure_citations.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2000, "patents", "inventors")),
    params:
        settings=plan.settings_of("citations.distances"),
        code=fingerprint("measure_citations"),
    script:
        "../scripts/measure_citations.py"


rule test_citations:
    """Test each patent class with the K- and the L-density."""
    input:
        controls=STAGES / "citation_controls",
        distances=STAGES / "citation_distances",
    output:
        folder=directory(STAGES / "citation_tests"),
    log:
        LOGS / "test_citations.log",
    benchmark:
        BENCHMARKS / "test_citations.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2000, "patents", "inventors")),
    params:
        settings=plan.settings_of("seed", "citations"),
        code=fingerprint("test_citations"),
    script:
        "../scripts/test_citations.py"


rule pool_citations:
    """Compute the density and regression measures of the pooled sample."""
    input:
        placed=STAGES / "inventors",
        sample=STAGES / "citation_sample",
        controls=STAGES / "citation_controls",
        distances=STAGES / "citation_distances",
    output:
        folder=directory(STAGES / "citation_pool"),
    log:
        LOGS / "pool_citations.log",
    benchmark:
        BENCHMARKS / "pool_citations.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(plan.memory(2000, "patents", "inventors")),
    params:
        settings=plan.settings_of("seed", "citations"),
        code=fingerprint("pool_citations"),
    script:
        "../scripts/pool_citations.py"


rule present_citations:
    """Write the results, tables and figures of the citation tests."""
    input:
        inventors=STAGES / "inventors",
        controls=STAGES / "citation_controls",
        tests=STAGES / "citation_tests",
        pool=STAGES / "citation_pool",
    output:
        folder=directory(STAGES / "exhibits_citations"),
    log:
        LOGS / "present_citations.log",
    benchmark:
        BENCHMARKS / "present_citations.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1500),
    params:
        settings=plan.settings_of(
            "citations", "figures.classes", "figures.leading", "figures.dpi", "figures.formats"
        ),
        simulated=plan.simulated("patents", "inventors", "citations"),
        unit=plan.study.unit,
        code=exhibit_fingerprint("citations"),
    script:
        "../scripts/present_citations.py"
