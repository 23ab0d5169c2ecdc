rule replicate_papers:
    """Run the papers' experiments that need no data."""
    output:
        folder=directory(STAGES / "replication"),
    log:
        LOGS / "replicate_papers.log",
    benchmark:
        BENCHMARKS / "replicate_papers.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1500),
    params:
        settings=plan.settings_of("seed"),
        experiments=plan.study.replication,
        code=fingerprint("replicate_papers"),
    script:
        "../scripts/replicate_papers.py"


rule present_replication:
    """Set our results beside the published ones."""
    input:
        results=STAGES / "replication",
    output:
        folder=directory(STAGES / "exhibits_replication"),
    log:
        LOGS / "present_replication.log",
    benchmark:
        BENCHMARKS / "present_replication.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(1000),
    params:
        settings=plan.settings_of("figures.dpi", "figures.formats"),
        simulated=True,
        unit=plan.study.unit,
        code=exhibit_fingerprint("replication"),
    script:
        "../scripts/present_replication.py"
