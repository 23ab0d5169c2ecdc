# One of the study's alternatives: the study's own rules, with another plan.

plan = config.pop("plan")


include: "analyses.smk"
