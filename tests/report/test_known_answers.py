"""Small simulated studies whose findings once measured their size, each with its right answer."""

import geopandas
import pytest

import agglom
from agglom.workflow.check import check_study
from tests.test_cases import CASES, findings, frames, study_of

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")


def clusters_of(name, *industries, **options):
    regions = geopandas.read_file(CASES / "findings" / name / "map.geojson")
    counts = frames(name)["counts"]
    return agglom.find_clusters(
        counts, regions, *industries, reference="plants", draws=19, **options
    )


def test_no_region_below_its_share_is_counted_as_a_cluster():
    result = clusters_of("clusters-below-share", "mills")
    significant = result.clusters[result.clusters["significant"]]
    assert (significant["location_quotient"] > 1).all() and len(significant) < len(result.clusters)
    assert set(result.members.query("cluster == 1")["region"]) == {"Z014", "Z015"}
    assert result.summary["significant_clusters"].iloc[0] == len(significant)
    assert f"{len(significant)} significant" in agglom.plot_clusters(result, "mills").get_title()


def test_a_thinned_industry_keeps_its_district_and_gets_no_other_pattern():
    result = clusters_of("extent-is-only-sample-size", "101", by="year")
    assert "dispersed" not in findings(result)
    assert list(result.summary["significant_clusters"]) == [1, 1]
    assert not result.summary["pattern_holds"].iloc[-1]
    assert "of 1 cluster followed on fixed ground, none clearly" in findings(result)
    assert "grew or shrank everywhere" in result.district_changes["note"].item()


def test_six_industries_at_the_level_all_remain():
    result = clusters_of("fdr-rounding-drops-all")
    assert list(result.summary["q_value"]) == [0.05] * 6 and "6 remain" in findings(result)


def test_the_reach_of_an_excess_is_that_of_the_planted_cluster():
    tables = frames("l-density-overstates-reach")
    result = agglom.localization_test(
        tables["counts"], "101", regions=tables["centres"], crs="km", draws=99, max_distance=400
    )
    curve = result.curves.query("estimator == 'L'")
    assert 30 < curve.loc[curve["observed"] <= curve["global_high"], "distance"].min() < 60
    assert "times as likely to lie within 20 km" in findings(result)


def test_an_industry_at_one_address_is_questioned_and_does_not_lead():
    warnings = [note.message for note in check_study(study_of("one-address")) if note.warning]
    assert any("holdings (50 of 60 at" in message for message in warnings)
    result = agglom.localization_test(frames("one-address")["plants"], crs="km", draws=99)
    shares = result.summary.groupby("industry")["largest_site_share"].first()
    assert shares["holdings"] == pytest.approx(50 / 60)
    assert "cutlers" in findings(result) and "holdings" not in findings(result)


def test_a_random_part_of_an_earlier_year_shows_no_change():
    plants = frames("trend-is-only-sample-size")["plants"]
    result = agglom.localization_test(
        plants, by="year", crs="km", draws=99, max_distance=100, estimators="K"
    )
    q_values = result.changes.query("distance == 50 or distance.isna()")["q_value"]
    assert q_values.count() == 24 and q_values.min() > 0.05
    assert "showed no clear change" in findings(result) and "compounds" not in findings(result)
