from agglom.analyses.clusters.settings import SEARCH_KEYS

stage = plan.add_stage(
    "paths",
    script="tabulate_paths",
    inputs=plan.earlier("regions", "links", "lengths"),
)


rule tabulate_paths:
    """Tabulate shortest paths once, for every search."""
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
        "../scripts/tabulate_paths.py"


NETWORK = plan.earlier("regions", "links", "lengths", "economic_area", "paths")
stage = plan.add_stage(
    "cluster_search",
    script="detect_clusters",
    inputs=NETWORK | plan.earlier("counts"),
    settings=plan.settings_of("seed", "industries", *SEARCH_KEYS),
)


rule detect_clusters:
    """Search for the best cluster scheme of each industry, and of random plants."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(3000),
    params:
        **stage.params,
    script:
        "../scripts/detect_clusters.py"


stage = plan.add_stage(
    "clusters",
    script="describe_clusters",
    inputs=NETWORK | plan.earlier(searched="cluster_search"),
    settings=plan.settings_of("seed", "clusters"),
)


rule describe_clusters:
    """Find each scheme's pattern and agglomerations, and test their spacing."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        **stage.params,
    script:
        "../scripts/describe_clusters.py"


stage = plan.add_stage(
    "clusters_paper",
    script="outline_clusters",
    inputs=NETWORK | plan.earlier(searched="cluster_search"),
    settings=plan.settings_of("clusters.reference", "clusters.mu", "figures.second_zeta"),
)


rule outline_clusters:
    """Find each scheme's containment at a second threshold, for the paper's figure."""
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
        "../scripts/outline_clusters.py"


stage = plan.add_stage(
    "exhibits_clusters",
    script="present_clusters",
    inputs=plan.tables("industry_names")
    | plan.earlier("regions", searched="cluster_search", results="clusters")
    | plan.for_paper("clusters_paper"),
    settings=plan.settings_for_drawing("clusters", "by", "clusters"),
    simulated=plan.simulated(plan.plants_input),
    **drawing_params(plan, "clusters"),
)


rule present_clusters:
    """Write the results, tables and maps of the cluster schemes."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: workflow.cores
    resources:
        mem_mb=with_threads(2000),
    params:
        **stage.params,
    script:
        "../scripts/present_clusters.py"
