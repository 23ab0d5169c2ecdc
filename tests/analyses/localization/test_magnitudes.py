"""How much industries cluster and what changed, against the literal versions and known values."""

import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.analyses.localization.methods import shifts
from agglom.analyses.localization.methods.neighbours import mass_within
from agglom.analyses.localization.steps import counting
from agglom.geography.distances import Sites
from tests import planted
from tests.literal import magnitudes as literal

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")
RANGE, FOCUS = 160, 40
HALVINGS = [RANGE / 2**times for times in range(7)]
QUICK = {"draws": 1, "estimators": "K", "l_bandwidth": 30, "cores": 1}


def measure(plants, **options):
    scales = {"max_distance": RANGE, "focus_distance": FOCUS, "min_establishments": 3}
    return agglom.localization_test(
        plants.drop(columns="weight", errors="ignore"), **QUICK | scales | options
    )


def simulated_years(random, weighted):
    """Some plants leave, enter, move, grow or change their industry. Some share a site."""
    plants = pd.DataFrame(random.uniform(0, 100, (60, 2)), columns=["x", "y"])
    plants.iloc[:6] = plants.iloc[6:12].to_numpy()
    plants = plants.assign(
        id=[f"p{at}" for at in range(60)], industry=random.choice(["a", "b"], 60)
    )
    years = []
    for year in (2000, 2005, 2020):
        rows = plants.sample(45, random_state=random).assign(year=year)
        rows.iloc[:4, 0] += 20
        rows.loc[rows.index[-2:], "industry"] = "a"
        years.append(rows.assign(weight=random.integers(1, 9, 45) if weighted else 1))
    table = pd.concat(years, ignore_index=True)
    return table.assign(employment=table["weight"])


def row_of(table, **wanted):
    for column, value in wanted.items():
        table = table[table[column].isna() if value is None else table[column] == value]
    (row,) = table.to_dict("records")
    return row


@pytest.mark.parametrize("system", ["km", "EPSG:4326"])
def test_the_tree_counts_what_all_distances_give(system, random):
    points = np.vstack([random.uniform(-80, 80, (700, 2)), np.zeros((200, 2))])
    sites, mass = Sites.of(points, system), random.random(900)
    distances = (1.0, 30.0, 700.0, 9_000.0, 30_000.0)
    expected = np.einsum("ijd,j->id", sites.matrix()[:, :, None] <= distances, mass)
    np.testing.assert_allclose(mass_within(sites, mass, sites.xyz, distances), expected)


def test_a_neighbour_at_exactly_the_distance_counts():
    sites = Sites.of(np.column_stack([5000 + 0.1 * np.arange(300), np.zeros(300)]), "km")
    assert set(mass_within(sites, np.ones(300), sites.xyz, (0.3,))[3:-3, 0]) == {7}


@pytest.mark.parametrize("weighted", [False, True])
def test_ratios_changes_and_trends_match_leaving_out_each_plant(weighted, random):
    plants = simulated_years(random, weighted)
    result, years = (
        measure(plants, by="year", weighted=weighted),
        dict(list(plants.groupby("year"))),
    )

    def estimates(code, distances):
        return [literal.ratio(rows, rows["industry"] == code, distances) for rows in years.values()]

    near = {code: estimates(code, [FOCUS]) for code in "ab"}
    row = row_of(result.ratios, year="2020", industry="a", distance=FOCUS)
    value, e, *_ = near["a"][-1]
    expected = value, np.linalg.norm(e), *literal.interval(*near["a"][-1])
    assert [row[name] for name in ("ratio", "se", "low", "high")] == pytest.approx(expected)

    mean = literal.ratio(years[2020], years[2020]["industry"] == "a", HALVINGS)
    row = row_of(result.summary, year="2020", industry="a")
    found = [row[f"mean_ratio{end}"] for end in ("", "_low", "_high")]
    assert found == pytest.approx([mean[0], *literal.interval(*mean)])

    span = {"from": "2000", "to": "2020", "distance": FOCUS}
    row = row_of(result.changes, industry="a", **span)
    assert (row["log_change"], row["se"]) == pytest.approx(literal.contrast(near["a"], [-1, 0, 1]))

    offsets = np.array(list(years)) - np.mean(list(years))
    row = row_of(result.trends, industry="a", distance=FOCUS)
    expected = literal.contrast(near["a"], offsets / (offsets @ offsets))
    assert (row["slope"], row["se"]) == pytest.approx(expected)

    of_a = np.mean([np.mean(rows["industry"] == "a") for rows in years.values()])
    together = [
        (
            of_a * a[0] + (1 - of_a) * b[0],
            of_a * a[1] + (1 - of_a) * b[1],
            max(of_a * a[2], (1 - of_a) * b[2]),
            0,
        )
        for a, b in zip(near["a"], near["b"], strict=True)
    ]
    row = row_of(result.changes, industry="", **span)
    assert (row["log_change"], row["se"]) == pytest.approx(literal.contrast(together, [-1, 0, 1]))


def test_the_parts_of_a_change_match_their_five_stages(random):
    plants = simulated_years(random, weighted=True)
    changes = measure(plants, by="year", weighted=True).changes
    row = row_of(changes, industry="a", distance=FOCUS, **{"from": "2000", "to": "2020"})
    then, now = (
        plants.query(f"industry == 'a' and year == {y}").sort_values("id") for y in (2000, 2020)
    )
    before, after = then[then["id"].isin(now["id"])], now[now["id"].isin(then["id"])]
    stages = then, before, before.assign(weight=after["weight"].to_numpy()), after, now
    shares = [literal.share_estimate(stage, FOCUS) for stage in stages]
    for at, name in enumerate(["exit", "growth", "moves", "entry"]):
        expected = literal.contrast(shares[at : at + 2], [-1, 1])
        assert (row[name], row[f"se_{name}"]) == pytest.approx(expected)
    parts = [row[name] for name in ("exit", "growth", "moves", "entry", "reference")]
    assert sum(parts) == pytest.approx(row["log_change"])


def test_a_group_is_measured_against_its_industry_and_a_repeated_id_is_one_unit(random):
    plants = simulated_years(random, weighted=False).query("year == 2000").drop(columns="year")
    plants = plants.assign(kind=random.choice(["new", "old"], 45), id=random.integers(30, size=45))
    industry = plants[plants["industry"] == "a"]
    value, e, *_ = literal.ratio(industry, industry["kind"] == "new", [FOCUS])
    row = row_of(
        measure(plants, groups="kind").group_ratios, industry="a", group="new", distance=FOCUS
    )
    assert (row["ratio"], row["se"]) == pytest.approx((value, np.linalg.norm(e)))


def test_counts_at_postcodes_equal_their_plants_one_by_one(random, monkeypatch):
    centres = pd.DataFrame(planted.towns(40, random), columns=["x", "y"]).assign(region=range(40))
    cells = pd.merge(centres[["region"]], pd.DataFrame({"industry": ["a", "b"]}), how="cross")
    counts = pd.concat(cells.assign(year=y, plants=random.poisson(2, 80)) for y in (2001, 2002))
    single = counts.merge(centres).loc[lambda rows: rows.index.repeat(rows["plants"])]
    one_by_one = measure(single[["year", "industry", "x", "y"]], by="year")
    monkeypatch.setattr(counting, "_LEAST_FOR_SHARDS", 1)
    monkeypatch.setattr(counting, "_POINTS_PER_SHARD", 16)
    by_counts = measure(counts, regions=centres, by="year")
    for name in ("ratios", "changes"):
        pd.testing.assert_frame_equal(getattr(by_counts, name), getattr(one_by_one, name))
    assert by_counts.changes["note"].str.contains("conservative").all()


def test_plants_are_matched_by_their_sites_when_ids_are_missing_or_row_numbers(random):
    plants = pd.DataFrame(planted.towns(300, random), columns=["x", "y"])
    plants = plants.assign(industry=random.choice(["a", "b"], 300), id=range(300))
    years = pd.concat(
        plants.sample(240, random_state=year).assign(year=year) for year in (2001, 2002)
    )
    by_id = measure(years, by="year").changes
    assert by_id["exit"].count() > 5
    pd.testing.assert_frame_equal(measure(years.drop(columns="id"), by="year").changes, by_id)
    with pytest.warns(agglom.DataWarning, match="row numbers"):
        numbered = measure(years.assign(id=np.tile(range(240), 2)), by="year")
    pd.testing.assert_frame_equal(numbered.changes, by_id)


def test_no_figure_depends_on_the_order_of_the_rows(random):
    plants, options = simulated_years(random, weighted=True), {"pairs": "all", "pair_curves": False}
    first, second = (
        measure(plants.sample(frac=1, random_state=seed), by="year", weighted=True, **options)
        for seed in (1, 2)
    )
    for name in ("ratios", "changes", "trends", "pairs"):
        pd.testing.assert_frame_equal(getattr(first, name), getattr(second, name), check_exact=True)


def test_a_reference_too_large_to_count_is_sampled(random, monkeypatch):
    plants = pd.DataFrame(planted.towns(6000, random), columns=["x", "y"])
    plants["industry"] = np.where(np.arange(6000) < 300, "a", "b")
    exact = row_of(measure(plants, industries="a").ratios, distance=FOCUS)
    monkeypatch.setattr(counting, "MOST_COUNTED", 1000)
    monkeypatch.setattr(counting, "_SAMPLE", 1000)
    sampled = row_of(measure(plants, industries="a").ratios, distance=FOCUS)
    assert sampled["null_share"] != exact["null_share"]
    assert sampled["ratio"] == pytest.approx(exact["ratio"], rel=0.01)
    assert sampled["se"] == pytest.approx(exact["se"], rel=0.06)


def test_the_shift_test_matches_trying_every_shift(random, monkeypatch):
    plants = pd.DataFrame(planted.towns(301, random), columns=["x", "y"])
    plants["industry"] = random.choice(["a", "b", "c"], 301)
    pairs = measure(plants, pairs="all", pair_curves=False).pairs
    assert len(pairs) == 3 and pairs["gamma"].isna().all()
    for row in pairs.to_dict("records"):
        ends = row["industry"], row["other"]
        effects, p_values = zip(
            *(literal.shift_test(plants, *way, FOCUS) for way in (ends, ends[::-1])), strict=True
        )
        assert (row["neighbour_ratio"], row["p_shift"]) == pytest.approx(
            (min(effects), max(p_values))
        )
    monkeypatch.setattr(shifts, "ALL_SHIFTS_UP_TO", 100)
    sampled = measure(plants, pairs="all", pair_curves=False, draws=999).pairs
    assert list(sampled["p_shift"]) == pytest.approx(list(pairs["p_shift"]), abs=0.05)


def test_plants_that_share_sites_are_not_co_localized_by_their_order(random):
    centres = pd.DataFrame(planted.towns(30, random), columns=["x", "y"]).assign(region=range(30))
    counts = pd.merge(
        centres[["region"]], pd.DataFrame({"industry": list("abcdefgh")}), how="cross"
    )
    counts["plants"] = random.poisson(3, len(counts))
    pairs = measure(counts, regions=centres, pairs="all", pair_curves=False).pairs
    assert (pairs["p_shift"] <= 0.05).sum() <= 3 and pairs["p_shift"].count() == 28


@pytest.mark.realdata
def test_the_toxics_release_inventory_gives_the_values_of_an_independent_program(real_data):
    plants = pd.read_csv(real_data / "us-plants/TRI_by_decade.csv.gz", dtype=str)
    result = agglom.localization_test(plants, by="year", digits=4, max_distance=1100, **QUICK)
    row = row_of(result.ratios, year="2018", industry="3344", distance=50)
    figures = [row[name] for name in ("ratio", "se", "low", "high")]
    assert figures == pytest.approx([3.674810, 0.343472, 3.05968, 4.41512], abs=1e-5)
    row = row_of(result.summary, year="2018", industry="3149")
    assert (row["mean_ratio"], row["mean_ratio_high"]) == pytest.approx((1.343199, 11.4888), 1e-5)
    span = {"from": "1988", "to": "2018", "distance": 50}
    row = row_of(result.changes, industry="", **span)
    assert (row["log_change"], row["se"]) == pytest.approx((0.250148, 0.036617), abs=1e-6)
    row = row_of(result.changes, industry="3363", **span)
    assert (row["exit"], row["entry"]) == pytest.approx((0.385179, -0.424603), abs=1e-6)
    assert "industries became 28% more clustered within 50 km" in repr(result)
