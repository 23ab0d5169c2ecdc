"""The paragraph on the regions' profiles in the methods text."""

from collections.abc import Iterator

from agglom.analyses.profiles.exhibits.rankings import has_plants
from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.core.phrases import counted
from agglom.report.references import cite
from agglom.report.sample import each_stratum
from agglom.report.view import View
from agglom.report.wording import industries, level


def methods(view: View[Profiles]) -> Iterator[str]:
    settings = view.settings
    names = view.names
    regions = view["regions"]
    cells = view["industries"]
    yield each_stratum(view)
    yield (
        f"We profile {counted(regions['region'].nunique(), 'region')} over "
        f"{industries(cells['industry'].nunique())}. A location quotient is an industry's share of "
        "a region over its share of all regions."
    )
    if has_plants(view):
        yield (
            f"On counts of {names.units}, it has the 95% interval of {cite('clopper1934')} and a "
            "hypergeometric test. A region's specialities are the industries that pass with the "
            f"false discovery rate held to {level(LEVEL)}, as in {cite('benjamini1995')}. "
            f"Specialisation is the index of {cite('ellison1997')} with regions and industries "
            "exchanged, and diversity is the number of equal industries that would be as varied. "
            "Rankings leave out regions with fewer than "
            f"{names.counted(max(settings.min_plants, 1))}."
        )
    if regions["employment"].count():
        yield "Quotients on employment have no test, since jobs are not independent."
    if len(view.get("shift_share", ())):
        yield (
            "A shift-share splits each region's growth into the growth of all regions, its mix of "
            "industries and a local rest. Codes that one of two periods lacks are first pooled."
        )
