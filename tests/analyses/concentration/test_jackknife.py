"""The interval and the change of Ellison-Glaeser, against leaving out each plant."""

import numpy as np
import pandas as pd
import pytest

import agglom

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")


def index(regions, x):
    s, h = regions.value_counts(normalize=True).reindex(x.index, fill_value=0), 1 / len(regions)
    return (((s - x) ** 2).sum() / (1 - (x**2).sum()) - h) / (1 - h)


def literal(everyone):
    """The index, e for each id, and ε."""
    x = everyone["region"].value_counts(normalize=True)
    regions = everyone[everyone["industry"] == "a"].set_index("id")["region"]
    value, n = index(regions, x), len(regions)
    e = pd.Series({plant: value - index(regions.drop(plant), x) for plant in regions.index})
    return value, e, 2 / (n * (n - 1) * (1 - (x**2).sum()))


@pytest.mark.parametrize("with_ids", [True, False])
def test_the_interval_and_the_change_match_leaving_out_each_plant(with_ids, random):
    plants = pd.DataFrame({"id": range(90), "region": random.choice(list("ABCDEF"), 90)})
    plants["industry"] = np.where(
        random.random(90) < np.where(plants["region"] == "A", 0.8, 0.3), "a", "b"
    )
    years = [plants.sample(70, random_state=year).assign(year=year) for year in (2001, 2011)]
    years[1].iloc[:5, 1] = "B"
    table = pd.concat(years)
    result = agglom.fit_concentration(table if with_ids else table.drop(columns="id"), by="year")
    (before, e_before, small_before), (after, e_after, small_after) = map(literal, years)

    row = result.summary.query("industry == 'a'").iloc[-1]
    margin = 1.959964 * np.sqrt((e_after**2).sum() + small_after**2)
    assert (row["eg_low"], row["eg_high"]) == pytest.approx(
        (after - margin, after + small_after + margin)
    )
    differences = (
        e_after.sub(e_before, fill_value=0) if with_ids else pd.concat([e_after, e_before])
    )
    se = np.sqrt((differences**2).sum() + small_before**2 + small_after**2)
    row = result.changes.query("industry == 'a'").iloc[0]
    assert (row["change"], row["se"]) == pytest.approx((after - before, se))
    assert ("conservative" in row["note"]) != with_ids


@pytest.mark.realdata
def test_vehicle_parts_by_state_give_the_values_of_an_independent_program(real_data):
    plants = pd.read_csv(real_data / "us-plants/TRI_by_decade.csv.gz", dtype=str)
    plants = plants[plants["year"].isin(["1988", "2018"])].rename(columns={"state": "region"})
    row = agglom.fit_concentration(plants, industries="3363", digits=4, by="year").changes.iloc[0]
    expected = 0.040098, 0.042325, 0.006170
    assert (row["eg_from"], row["eg_to"], row["se"]) == pytest.approx(expected, abs=1e-6)
