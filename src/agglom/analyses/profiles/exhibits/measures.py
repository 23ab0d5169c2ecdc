"""The main figures of the profiles, for comparing alternatives."""

from agglom.analyses.profiles.exhibits.rankings import has_plants, ranked_regions
from agglom.analyses.profiles.settings import Profiles
from agglom.report.measures import Measure, in_each_stratum
from agglom.report.view import View


def measures(view: View[Profiles]) -> list[Measure]:
    return in_each_stratum(view, _measures)


def _measures(view: View[Profiles]) -> list[Measure]:
    regions = ranked_regions(view).set_index("region")
    if not has_plants(view):
        return [Measure.median("Median Krugman index on jobs", regions["krugman_employment"])]
    return [
        Measure.median("Specialisation of the median region", regions["specialisation"]),
        Measure.median("Diversity of the median region", regions["diversity"]),
        Measure.count("Regions with a speciality", regions["specialities"].dropna() > 0),
    ]
