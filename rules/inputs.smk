rule read_input:
    """Read one of the user's inputs into a clean table."""
    output:
        folder=directory(STAGES / "input_{name}"),
    log:
        LOGS / "read_{name}.log",
    benchmark:
        BENCHMARKS / "read_{name}.tsv"
    threads: 1
    resources:
        mem_mb=lambda wildcards: plan.memory(1000, wildcards.name),
    params:
        settings={},
        sources=lambda wildcards: plan.sources_of(wildcards.name),
        contents=lambda wildcards: plan.contents_of(wildcards.name),
        code=fingerprint("read_input"),
    script:
        "../scripts/read_input.py"
