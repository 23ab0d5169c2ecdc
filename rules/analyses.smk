# The rules that a plan needs. A stage must come after those that it is made from.

from agglom.workflow.plan import with_threads
from agglom.workflow.stage_params import drawing_params


include: "inputs.smk"


if "regions" in plan.given:

    include: "geography.smk"


if plan.plants_input in plan.given:

    include: "counts.smk"


for analysis in plan.study.analyses:

    include: f"{analysis}.smk"
