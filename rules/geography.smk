rule describe_regions:
    """Give each region a centre and an area."""
    input:
        **plan.tables("regions", "centres"),
    output:
        folder=directory(STAGES / "regions"),
    log:
        LOGS / "describe_regions.log",
    benchmark:
        BENCHMARKS / "describe_regions.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "regions"),
    params:
        settings={},
        code=fingerprint("describe_regions"),
    script:
        "../scripts/describe_regions.py"


rule link_regions:
    """Find contiguity, boundary regions and connected components."""
    input:
        **plan.tables("links"),
        regions=STAGES / "regions",
    output:
        folder=directory(STAGES / "links"),
    log:
        LOGS / "link_regions.log",
    benchmark:
        BENCHMARKS / "link_regions.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "regions"),
    params:
        settings={},
        code=fingerprint("link_regions"),
    script:
        "../scripts/link_regions.py"


rule measure_links:
    """Measure each link, along roads if there are any."""
    input:
        **plan.tables("roads"),
        regions=STAGES / "regions",
        links=STAGES / "links",
    output:
        folder=directory(STAGES / "lengths"),
    log:
        LOGS / "measure_links.log",
    benchmark:
        BENCHMARKS / "measure_links.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "roads"),
    params:
        settings={},
        code=fingerprint("measure_links"),
    script:
        "../scripts/measure_links.py"


rule measure_economic_area:
    """Take forest, water and wetland out of each area."""
    input:
        **plan.tables("land_cover"),
        regions=STAGES / "regions",
    output:
        folder=directory(STAGES / "economic_area"),
    log:
        LOGS / "measure_economic_area.log",
    benchmark:
        BENCHMARKS / "measure_economic_area.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "land_cover"),
    params:
        settings={},
        code=fingerprint("measure_economic_area"),
    script:
        "../scripts/measure_economic_area.py"


rule count_plants:
    """Count plants by region and industry."""
    input:
        **plan.of_map("regions"),
        plants=STAGES / f"input_{plan.plants_input}",
    output:
        folder=directory(STAGES / "counts"),
    log:
        LOGS / "count_plants.log",
    benchmark:
        BENCHMARKS / "count_plants.tsv"
    threads: 1
    resources:
        mem_mb=plan.memory(1500, plan.plants_input),
    params:
        settings=plan.settings_of("by_kind"),
        code=fingerprint("count_plants"),
    script:
        "../scripts/count_plants.py"
