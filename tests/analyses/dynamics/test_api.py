import numpy as np
import pandas as pd
import pytest
from shapely import box

import agglom
from tests import planted
from tests.public_data import us_states

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")
QUICK = {
    "flips": 0,
    "cores": 1,
    "bootstrap": 0,
    "permutations": 0,
    "forecast_draws": 5,
    "lattice": 12,
}
REGIONS = planted.grid_map(7)


@pytest.fixture
def values(random):
    return planted.independent_incomes(49, 15, random)


def run(panel, regions=REGIONS, **settings):
    return agglom.estimate_dynamics(panel, regions, **QUICK | settings)


def test_a_planted_field_is_recovered_and_plotted(random):
    y = [random.uniform(0.5, 1.5, 900)]
    for _ in range(6):
        y.append(1 + 0.9 * (y[-1] - 1) + random.normal(0, 0.005, 900))
    result = run(
        planted.panel_of(np.transpose(y)),
        planted.grid_map(30),
        horizon=1,
        bootstrap=99,
        significance="strict",
    )
    field = result.field.query("support > 100")
    assert np.abs(field["dy"] + 0.1 * (field["y"] - 1)).max() < 0.01
    assert np.abs(field["dwy"] + 0.1 * (field["wy"] - 1)).max() < 0.01
    assert field[(field["y"] - 1).abs() > 0.1]["significant"].all()
    assert len(agglom.plot_dynamics(result).collections[-1].U) == result.field["significant"].sum()


def test_without_spatial_dependence_about_one_point_in_twenty_is_rejected(random):
    panels = (planted.panel_of(planted.independent_incomes(49, 15, random)) for _ in range(40))
    fields = pd.concat(run(panel, horizon=5, permutations=79).field for panel in panels)
    p_values = fields[["p_spatial_dy", "p_spatial_dwy"]].dropna()
    assert 0.025 <= (p_values <= 0.05).mean(axis=None) <= 0.075


def test_a_few_regions_cannot_make_an_arrow_significant_when_regions_are_resampled(random):
    panel = planted.panel_of(planted.independent_incomes(49, 80, random, 0.999))
    field = run(panel, bootstrap=99, resample="regions").field
    few = field.query("support >= 20 and regions < 10")
    assert (
        len(few) and few["p_dy"].isna().all() and field.query("regions >= 10")["p_dy"].notna().any()
    )


def test_the_rose_and_morans_i_equal_pysals(values):
    import esda
    from giddy.directional import Rose
    from libpysal.weights import lat2W

    weights, result = lat2W(7, 7), run(planted.panel_of(values), permutations=99)
    weights.transform = "r"
    assert result.rose["count"].tolist() == list(
        Rose((values / values.mean(axis=0))[:, [0, -1]], weights).counts
    )
    assert result.moran["moran_i"][3] == pytest.approx(
        esda.Moran(values[:, 3], weights, permutations=0).I
    )


def test_long_panels_decades_and_other_weights(values):
    wide = planted.panel_of(values)
    yearly = run(wide, horizon=2).field
    long = wide.melt("region", var_name="year").sample(frac=1, random_state=1)
    assert run(long, horizon=2).field.equals(yearly)
    decades = run(planted.panel_of(values, 1800, 10), horizon=20).field
    assert np.allclose(10 * decades["dy"], yearly["dy"], equal_nan=True)
    for settings, around in (
        ({"weights": "queen"}, [1, 7, 8]),
        ({"weights": "knn", "neighbours": 2}, [1, 7]),
    ):
        first = run(wide, **settings).positions.iloc[0]
        assert first["wy"] == pytest.approx(values[around, 0].mean() / values[:, 0].mean())


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda t: t.drop(index=50), "gaps.*r001 in 1991"),
        (lambda t: pd.concat([t, t.loc[[50]]]), "duplicated.*r001 in 1991"),
        (
            lambda t: t.assign(value=t["value"].astype(str).mask(t.index == 50, "(D)")),
            "withheld.*r001 in 1991",
        ),
        (lambda t: t.assign(value=t["value"].mask(t.index == 50, 0)), "not positive.*r001 in 1991"),
        (lambda t: t.query("year != '1993'"), "no region has 1993"),
        (lambda t: t.query("year < '1998'"), "1990 to 1997.*horizon of 10"),
    ],
)
def test_a_faulty_panel_names_regions_and_years(values, damage, words):
    with pytest.raises(agglom.InputError, match=words):
        run(damage(planted.panel_of(values).melt("region", var_name="year")))


def test_an_island_is_dropped_and_named(values):
    regions = REGIONS.copy()
    regions.loc[48, "geometry"] = box(200, 200, 210, 210)
    with pytest.warns(agglom.DataWarning, match="1 island with no neighbour: r048"):
        assert run(planted.panel_of(values), regions).summary["regions"].item() == 48


@pytest.mark.realdata
def test_the_us_states_give_the_papers_movements(real_data):
    result = run(pd.read_csv(real_data / "us-states/gdp_per_capita.csv"), us_states())
    assert result.summary["movements"].item() == 833
    assert result.moran["moran_i"].iloc[[0, -1]].tolist() == pytest.approx([0.09, 0.09], abs=0.005)
