for name in plan.given:
    stage = plan.add_stage(
        f"input_{name}",
        script="read_input",
        log_name=f"read_{name}",
        name_of_input=name,
        **plan.source_of(name),
    )

    rule:
        """Read one of the user's inputs into a clean table."""
        name:
            f"read_{name}"
        output:
            receipt=stage.receipt,
        log:
            stage.log,
        threads: 1
        resources:
            mem_mb=plan.memory(1000, name),
        params:
            **stage.params,
        script:
            "../scripts/read_input.py"
