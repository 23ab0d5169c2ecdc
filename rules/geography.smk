stage = plan.add_stage(
    "regions",
    script="describe_regions",
    inputs=plan.tables("regions", "centres"),
)


rule describe_regions:
    """Give each region a centre and an area."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "regions"),
    params:
        **stage.params,
    script:
        "../scripts/describe_regions.py"


stage = plan.add_stage(
    "links",
    script="link_regions",
    inputs=plan.tables("links") | plan.earlier("regions"),
)


rule link_regions:
    """Find contiguity, boundary regions and connected components."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "regions"),
    params:
        **stage.params,
    script:
        "../scripts/link_regions.py"


stage = plan.add_stage(
    "lengths",
    script="measure_links",
    inputs=plan.tables("roads") | plan.earlier("regions", "links"),
)


rule measure_links:
    """Measure each link, along roads if there are any."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "roads"),
    params:
        **stage.params,
    script:
        "../scripts/measure_links.py"


stage = plan.add_stage(
    "economic_area",
    script="measure_economic_area",
    inputs=plan.tables("land_cover") | plan.earlier("regions"),
)


rule measure_economic_area:
    """Take forest, water and wetland out of each area."""
    input:
        **stage.inputs,
    output:
        receipt=stage.receipt,
    log:
        stage.log,
    threads: 1
    resources:
        mem_mb=plan.memory(1500, "land_cover"),
    params:
        **stage.params,
    script:
        "../scripts/measure_economic_area.py"
