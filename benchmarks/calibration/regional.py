"""The tests on regions, on the 367 counties of Illinois, Indiana, Ohio and Wisconsin."""

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

import agglom
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import describe_clusters
from agglom.analyses.clusters.steps.search import search_stratum
from agglom.analyses.concentration.methods import spillovers as method
from agglom.analyses.concentration.methods.inference import estimate_indexes
from agglom.analyses.concentration.methods.scores import lm_gamma
from agglom.analyses.concentration.methods.space import Space, spatial_weights
from agglom.core.monte_carlo import Streams
from agglom.core.results import stacked
from agglom.regional.counts import Counts
from agglom.regional.regions import sites_of
from agglom.regional.settings import Industries
from benchmarks.calibration.rates import ALPHA, DRAWS, power, size
from benchmarks.measure import all_cores, real_data
from tests import planted
from tests.public_data import us_counties

RANDOM = np.random.default_rng(1)
_CHI_SQUARE = 3.8415


@cache
def _midwest() -> SimpleNamespace:
    data = us_counties(real_data(), ["17*", "18*", "39*", "55*"])
    everyone, regions = data.counts.plants(), data.regions
    space = Space(sites_of(regions), regions["area"].to_numpy(), everyone / everyone.sum())
    country = Country.of(data.chain)
    return SimpleNamespace(
        chain=data.chain,
        space=space,
        everyone=everyone,
        country=country,
        states=pd.factorize(regions["region"].str[:2])[0],
    )


def _random_counts(n: int, weights: np.ndarray) -> np.ndarray:
    return RANDOM.multinomial(n, weights / weights.sum())


def spillovers() -> None:
    """the permutation test, compared with the paper's two LM tests"""
    space, states = _midwest().space, _midwest().states
    x, strata = space.x, method.SizeClasses.of(space.x, RANDOM)
    given = strata, method.closeness(space, strata), method.between_form(space, strata, 1), x, DRAWS

    def rates(make: Callable[[], np.ndarray], trials: int = 1000) -> dict[str, list[bool]]:
        tests = (
            method.spillovers_of(make(), *given, Streams(int(RANDOM.integers(1 << 60))))
            for _ in range(trials)
        )
        return {"Spillovers": [test.p_tau <= ALPHA for test in tests]}

    def effects(spread: Any) -> np.ndarray:
        return RANDOM.gamma(1 / spread**2, spread**2, len(x))

    size("300 random plants", rates(lambda: _random_counts(300, x)))
    size(
        "3,000 plants, independent local effects",
        rates(lambda: _random_counts(3000, x * effects(0.7))),
    )
    size("1,000 plants that favour large regions", rates(lambda: _random_counts(1000, x**1.3)))
    size(
        "independent local effects, three times as strong in one state",
        rates(lambda: _random_counts(3000, x * effects(np.where(states, 0.4, 1.2)))),
    )
    smooth = spatial_weights(space.log_distances(), 2)
    smooth /= np.linalg.norm(smooth, axis=1, keepdims=True)
    power(
        "300 plants, effects that neighbours share",
        rates(
            lambda: _random_counts(300, x * np.exp(0.5 * smooth @ RANDOM.normal(size=len(x)))), 200
        ),
    )
    model = planted.model_of(space, 1)
    fits = [estimate_indexes(model, _random_counts(300, x) / 300, True, 1) for _ in range(400)]
    by_gamma = lm_gamma(space, 1, tuple(fit.residual for fit in fits)) > _CHI_SQUARE
    by_tau = [fit.lm_tau > _CHI_SQUARE for fit in fits]
    size(
        "300 random plants",
        {"`p_lm_tau`, in no finding": by_tau, "`p_gamma`, in no finding": by_gamma},
    )


def _searched(make: Callable[[], np.ndarray], trials: int, **keys: Any) -> dict[str, pd.DataFrame]:
    """The result tables of many simulated industries, each with a stream of its own."""
    data, settings, work = _midwest(), Clusters(draws=DRAWS, **keys), all_cores()
    plants = {str(trial): make() for trial in range(trials)}

    class Simulated(Counts):
        def plants(self, code: str | None = None) -> np.ndarray:
            return data.everyone if code is None else plants[code]

    counts = Simulated(pd.DataFrame(), len(data.everyone), list(plants), plants)
    searched = stacked(
        {
            "": search_stratum(
                data.country, counts, data.country.positions, Industries(), settings, work
            )
        }
    )
    return describe_clusters(searched, data.country, settings, work)


def _clustered_counts(n: int, centres: np.ndarray, strength: float, base: np.ndarray) -> np.ndarray:
    near = _midwest().space.sites.matrix()[centres].min(axis=0) < 35
    return _random_counts(n, base * np.where(near, strength, 1))


def clusters() -> None:
    """schemes and single clusters, against land and against all plants"""
    area, everyone = _midwest().country.economic_area, _midwest().everyone

    def rates(make: Callable[[], np.ndarray], trials: int, reference: str) -> dict[str, pd.Series]:
        found = _searched(make, trials, reference=reference)
        least = (
            found["clusters"]
            .groupby("industry")["p_value"]
            .min()
            .reindex(found["summary"]["industry"])
        )
        return {
            f"Scheme, {reference}": found["summary"]["p_value"] <= ALPHA,
            f"Any cluster, {reference}": least <= ALPHA,
        }

    for n in (50, 1000):
        size(f"{n:,} plants on the land", rates(lambda n=n: _random_counts(n, area), 400, "area"))
        size(
            f"{n:,} of all plants",
            rates(lambda n=n: RANDOM.multivariate_hypergeometric(everyone, n), 400, "plants"),
        )
    for reference, base in {"area": area, "plants": everyone}.items():
        power(
            "500 plants, 4 times as likely within 35 km of a county",
            rates(
                lambda base=base: _clustered_counts(500, RANDOM.choice(len(area), 1), 4, base),
                100,
                reference,
            ),
        )


def agglomerations() -> None:
    """spacing and coordination, of the schemes that the search finds around planted centres"""
    area, distances = _midwest().country.economic_area, _midwest().space.sites.matrix()

    def rates(centres: Callable[[], np.ndarray], trials: int) -> dict[str, pd.Series]:
        pairs = [(str(trial), str(trial + 1)) for trial in range(0, 2 * trials, 2)]
        found = _searched(
            lambda: _clustered_counts(400, centres(), 12, area), 2 * trials, pairs=pairs
        )
        p_values = {
            "Spacing": found["summary"]["spacing_p"],
            "Coordination": found["pairs"]["p_value"],
        }
        return {test: of_test.dropna() <= ALPHA for test, of_test in p_values.items()}

    def evenly() -> np.ndarray:
        chosen = [RANDOM.integers(len(area))]
        while len(chosen) < 8:
            chosen.append(distances[chosen].min(axis=0).argmax())
        return np.array(chosen)

    for count in (4, 10):
        size(
            f"{count} centres at random",
            rates(lambda count=count: RANDOM.choice(len(area), count), 1000),
        )
    power("8 centres, each as far from the others as can be", rates(evenly, 50))


def districts() -> None:
    """districts over two periods, against all plants"""
    data = _midwest()
    regions = data.chain.regions.drop(columns=["file", "row", "crs", "x", "y"], errors="ignore")

    def followed(n: int, strengths: tuple[float, float], trials: int = 200) -> tuple[Any, Any]:
        rows = [
            pd.DataFrame({"year": year, "industry": "rest", "plants": data.everyone})
            for year in (2000, 2020)
        ]
        for trial in range(trials):
            centre = _random_counts(1, data.everyone).argmax(keepdims=True)
            for year, strength in zip((2000, 2020), strengths, strict=True):
                plants = _clustered_counts(n, centre, strength, data.everyone)
                rows.append(pd.DataFrame({"year": year, "industry": f"t{trial}", "plants": plants}))
        counts = pd.concat(part.assign(region=regions["region"].to_numpy()) for part in rows)
        found = agglom.find_clusters(counts, regions, "t*", by="year", reference="plants", draws=39)
        codes = pd.Series([f"t{trial}" for trial in range(trials)])
        return codes.isin(found.districts["industry"]), found.district_changes.query(
            "district == 1"
        )["p_value"] <= ALPHA

    size("300 random plants", {"Any district": followed(300, (1, 1))[0]})
    size("600 plants, with an unchanged quotient", {"District's change": followed(600, (9, 9))[1]})
    power(
        "600 plants, with an attraction that falls to a third",
        {"District's change": followed(600, (9, 3), 100)[1]},
    )


def specialities() -> None:
    """false specialities on all US counties, where each plant gets a random industry"""
    counts = pd.read_csv(
        real_data() / "us-counties/counts.csv.gz", dtype={"region": str, "industry": str}
    )
    sizes, shares = (counts.groupby(key)["plants"].sum() for key in ("region", "industry"))
    simulated = pd.DataFrame(
        RANDOM.multinomial(sizes, shares / shares.sum()), sizes.index, shares.index
    )
    regions = agglom.profile_regions(simulated.stack().rename("plants").reset_index()).regions
    # With nothing to find, the false discovery rate is the chance of finding anything.
    for name, rows in {
        "under 500": regions["plants"] < 500,
        "500 or more": regions["plants"] >= 500,
    }.items():
        size(
            f"a county of {name} random plants",
            {"Any speciality": regions.loc[rows, "specialities"] > 0},
        )
    print(f"Mean specialisation: {regions['specialisation'].mean():.1e}")
