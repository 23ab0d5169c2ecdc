"""What `agglom check` looks at."""

from agglom.analyses.profiles.settings import Profiles
from agglom.analyses.profiles.steps.profile import warn_if_jobs_withheld
from agglom.checking.context import CheckContext
from agglom.core.cost import Cost, report_cost
from agglom.regional.strata import for_each_stratum, subject_in


def check(context: CheckContext, settings: Profiles) -> None:
    for_each_stratum(
        context.counts,
        lambda stratum, counts: warn_if_jobs_withheld(
            counts, subject_in("profiles", stratum), context.notes
        ),
    )
    cells = sum(len(counts.cells) for counts in context.counts.values())
    seconds = 5 + 2 * len(context.counts) + 1.5e-5 * cells + len(context.regional.regions) / 3000
    report_cost("profiles", Cost(0, seconds, 0.6 + 7e-7 * cells), context.notes)
