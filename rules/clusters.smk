NETWORK = {
    name: STAGES / name for name in ("regions", "links", "lengths", "economic_area", "paths")
}


rule tabulate_paths:
    """Tabulate shortest paths once, for every search."""
    input:
        regions=STAGES / "regions",
        links=STAGES / "links",
        lengths=STAGES / "lengths",
    output:
        folder=directory(STAGES / "paths"),
    log:
        LOGS / "tabulate_paths.log",
    benchmark:
        BENCHMARKS / "tabulate_paths.tsv"
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings={},
        code=fingerprint("tabulate_paths"),
    script:
        "../scripts/tabulate_paths.py"


rule detect_clusters:
    """Search for the best cluster scheme of each industry, and of random plants."""
    input:
        **NETWORK,
        counts=STAGES / "counts",
    output:
        folder=directory(STAGES / "cluster_search"),
    log:
        LOGS / "detect_clusters.log",
    benchmark:
        BENCHMARKS / "detect_clusters.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(3000),
    params:
        settings=plan.settings_of(
            "seed",
            "industries",
            "clusters",
            *(f"-clusters.{key}" for key in ("mu", "zeta", "alpha", "spacing_within")),
        ),
        code=fingerprint("detect_clusters"),
    script:
        "../scripts/detect_clusters.py"


rule describe_clusters:
    """Find each scheme's pattern and agglomerations, and test their spacing."""
    input:
        **NETWORK,
        searched=STAGES / "cluster_search",
    output:
        folder=directory(STAGES / "clusters"),
    log:
        LOGS / "describe_clusters.log",
    benchmark:
        BENCHMARKS / "describe_clusters.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        settings=plan.settings_of("seed", "clusters"),
        code=fingerprint("describe_clusters"),
    script:
        "../scripts/describe_clusters.py"


rule present_clusters:
    """Write the results, tables and maps of the cluster schemes."""
    input:
        **NETWORK,
        **plan.tables("industry_names"),
        searched=STAGES / "cluster_search",
        results=STAGES / "clusters",
    output:
        folder=directory(STAGES / "exhibits_clusters"),
    log:
        LOGS / "present_clusters.log",
    benchmark:
        BENCHMARKS / "present_clusters.tsv"
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        settings=plan.settings_of(
            "by", "clusters", "figures", "-figures.classes", "-figures.regions"
        ),
        simulated=plan.simulated(plan.plants_input),
        unit=plan.study.unit,
        code=exhibit_fingerprint("clusters"),
    script:
        "../scripts/present_clusters.py"
