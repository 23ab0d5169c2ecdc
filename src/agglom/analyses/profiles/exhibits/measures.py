"""The main figures of the profiles, for comparing alternatives."""

from agglom.analyses.profiles.exhibits.rankings import has_plants, ranked_regions
from agglom.analyses.profiles.settings import Profiles
from agglom.core.results import Tables
from agglom.report.measures import Measure, in_each_stratum


def measures_of(results: Tables, settings: Profiles) -> list[Measure]:
    return in_each_stratum(results, lambda tables: _measures(tables, settings), lead="regions")


def _measures(tables: Tables, settings: Profiles) -> list[Measure]:
    regions = ranked_regions(tables["regions"], settings).set_index("region")
    if not has_plants(tables["regions"]):
        return [Measure.median("Median Krugman index on jobs", regions["krugman_employment"])]
    return [
        Measure.median("Specialisation of the median region", regions["specialisation"]),
        Measure.median("Diversity of the median region", regions["diversity"]),
        Measure.count("Regions with a speciality", regions["specialities"].dropna() > 0),
    ]
