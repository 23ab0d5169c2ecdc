"""The tests on curves, on the sites of TRI's manufacturing plants. Each trial has its own seed."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

import agglom
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.analyses.localization.methods.establishments import CurveSettings
from agglom.analyses.localization.methods.plants import NO_PLANTS, Unit, median_distance
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.population import populations_of
from agglom.analyses.localization.steps.subjects import Reference, Subject
from agglom.analyses.localization.steps.tests import run_tests
from agglom.core.notes import Notes
from agglom.curves.verdicts import rules_of
from agglom.example import simulated_patents
from agglom.inputs.catalogue import read_input
from agglom.inputs.sources import Inputs
from agglom.regional.chain import RegionalData
from agglom.regional.settings import Industries
from benchmarks.calibration.rates import ALPHA, DRAWS, coverage, power, size
from benchmarks.measure import all_cores, real_data
from tests.patent_pipeline import prepared
from tests.public_data import tri_plants

RANDOM = np.random.default_rng(1)
MIDWEST = ("OH", "IN")
_AT_ONCE = 200


@cache
def _population(states: tuple[str, ...] = (), weighted: bool = False) -> Any:
    plants = tri_plants(real_data(), states)
    plants["employment"] = np.ceil(np.random.default_rng(2).lognormal(3, 1, len(plants)))
    data = RegionalData({"establishments": plants}, Notes())
    return populations_of(data, Industries(digits=4), Localization(weighted=weighted))[1][""]


def _industry(code: str, states: tuple[str, ...] = ()) -> np.ndarray:
    return next(s.unit.first for s in _population(states).subjects if s.keys == (code,))


def _random(sites: Reference, n: int, without: np.ndarray = NO_PLANTS) -> np.ndarray:
    return np.sort(RANDOM.choice(sites.pool.slots(without), n, replace=False))


def _around(
    sites: Reference, n: int, near: int, centre: int | None = None, without: np.ndarray = NO_PLANTS
) -> np.ndarray:
    """`near` of the n plants are among the 100 nearest to one site."""
    slots, xyz = sites.pool.slots(without), sites.pool.sites.xyz
    distances = np.linalg.norm(
        xyz[slots] - xyz[RANDOM.choice(slots) if centre is None else centre], axis=1
    )
    close = RANDOM.choice(slots[np.argsort(distances)[:100]], near, replace=False)
    return np.sort(np.append(close, _random(sites, n - near, np.append(without, close))))


def _rejections(
    sites: Reference,
    make: Callable[[], Any],
    trials: int,
    prefix: str = "",
    lower: bool = False,
    **keys: Any,
) -> dict[str, list[bool]]:
    settings = Localization(draws=DRAWS, **keys)
    curve_settings = CurveSettings(median_distance(sites.pool, RANDOM), rules_of(settings))
    found = {}
    for start in range(0, trials, _AT_ONCE):
        subjects = []
        for _ in range(min(_AT_ONCE, trials - start)):
            made = make()
            reference = replace(sites, name=("trial", str(RANDOM.integers(1 << 60))))
            unit = Unit(*made) if isinstance(made, tuple) else Unit(made, NO_PLANTS)
            subjects.append(Subject("", ("a", "b"), reference, unit, tuple(settings.estimators)))
        for verdicts in run_tests(subjects, curve_settings, settings, all_cores())[1].values():
            for name, verdict in verdicts.items():
                found.setdefault(f"{prefix}{name}", []).append(verdict.localized)
                if lower:
                    found.setdefault(f"`p_dispersed` of {name} alone", []).append(
                        verdict.p_dispersed <= ALPHA
                    )
            if lower:
                agree = all(verdict.psi > 0 for verdict in verdicts.values())
                found.setdefault("Dispersed by K and L", []).append(agree)
    return found


def localization() -> None:
    """K and L of industries, of weighted plants, of groups and within sectors"""
    sites = _population().everyone
    for n in (20, 200):
        size(
            f"{n} random plants",
            _rejections(sites, lambda n=n: _random(sites, n), 1000, lower=True),
        )
    power("15 of 100 plants in one area", _rejections(sites, lambda: _around(sites, 100, 15), 100))
    sized = _population((), True).everyone
    size(
        "50 random plants of simulated sizes",
        _rejections(sized, lambda: _random(sized, 50), 400, "Weighted ", weighted=True),
    )
    rows = _population().plants
    refineries = sites.within(rows[rows["industry"] == "3241"])[0]
    size(
        "60 random plants of 3241",
        _rejections(refineries, lambda: _random(refineries, 60), 400, "Group, "),
    )
    sector = sites.within(rows[rows["industry"].str.startswith("31")])[0]
    size(
        "60 random plants of sector 31",
        _rejections(sector, lambda: _random(sector, 60), 400, "Sector, "),
    )
    power(
        "25 of a group's 60 in one area",
        _rejections(refineries, lambda: _around(refineries, 60, 25), 100, "Group, "),
    )


def scaled() -> None:
    """scaled bands, compared with exact draws of the same industries"""
    sites = _population().everyone
    for n, drawn in ((1000, 200), (1500, 750)):
        industries = [_random(sites, n) for _ in range(400)]
        for prefix, limit in {"Scaled ": drawn, "Exact ": n}.items():
            case = f"{n:,} random plants, from {limit:,}"
            size(
                case, _rejections(sites, iter(industries).__next__, 400, prefix, exact_up_to=limit)
            )
    industries = [_around(sites, 1000, 25) for _ in range(100)]
    for prefix, limit in {"Scaled ": 200, "Exact ": 1000}.items():
        case = f"25 of 1,000 plants in one area, from {limit:,}"
        power(case, _rejections(sites, iter(industries).__next__, 100, prefix, exact_up_to=limit))


def pairs() -> None:
    """the curves of pairs, which no finding rests on"""
    _pairs((), "3241", 400)


def _pairs(states: tuple[str, ...], clustered: str, trials: int, **keys: Any) -> None:
    sites, real = _population(states).everyone, _industry(clustered, states)

    def both(near: int, shared: bool) -> tuple[np.ndarray, np.ndarray]:
        centre = int(RANDOM.choice(sites.pool.slots()))
        first = _around(sites, 60, near, centre)
        return first, _around(sites, 60, near, centre if shared else None, first)

    def rates(make: Callable[[], Any], trials: int) -> dict[str, list[bool]]:
        return _rejections(sites, make, trials, "Pair, ", **keys)

    size(
        f"a random partner of {clustered}", rates(lambda: (real, _random(sites, 60, real)), trials)
    )
    size("two random industries", rates(lambda: both(0, False), trials))
    if not keys:
        size("two that cluster independently", rates(lambda: both(20, False), trials))
    power("20 of each one's 60 plants in one area", rates(lambda: both(20, True), 100))


def ratios() -> None:
    """M and m, on the plants of Ohio and Indiana"""
    both, sites = {"estimators": ["M", "m"]}, _population(MIDWEST).everyone
    size("30 random plants", _rejections(sites, lambda: _random(sites, 30), 400, **both))
    sized = _population(MIDWEST, True).everyone
    size(
        "100 plants of simulated sizes",
        _rejections(sized, lambda: _random(sized, 100), 400, weighted=True, **both),
    )
    power(
        "25 of 100 plants in one area",
        _rejections(sites, lambda: _around(sites, 100, 25), 100, **both),
    )
    _pairs(MIDWEST, "3315", 400, estimators=["M"])


def citations() -> None:
    """simulated classes of patents on real places"""
    places = simulated_patents.real_places()

    def rates(
        classes: int, citations: int, share: float, controls: str, distance: str, **keys: Any
    ) -> dict[str, pd.Series]:
        scenario = simulated_patents.Scenario(classes, classes, 500, citations, share)
        settings = Citations(
            originating_years=simulated_patents.ORIGINATING_YEARS,
            draws=DRAWS,
            controls=[controls],
            distances=[distance],
            robustness=False,
            **keys,
        )
        data = prepared(
            simulated_patents.simulate(scenario, places, citations) | {"places": places}, settings
        )
        tests = run_class_tests(
            data.measured, data.matched, data.tables["classes"], settings, all_cores()
        )
        rows = tests["summary"].dropna(subset="gamma").groupby("estimator")["localized"]
        return {f"Citations, {name}": localized.astype(bool) for name, localized in rows}

    size("400 citations, class controls, minimum distance", rates(1000, 400, 0, "class", "minimum"))
    size(
        "150 citations, subclass controls, median distance",
        rates(1000, 150, 0, "subclass", "median"),
    )
    paper = rates(1000, 400, 0, "class", "minimum", draw_by="citation")
    size("400 citations, with `draw_by: citation`", paper)
    power("5% of 400 citations from within 25 km", rates(100, 400, 0.05, "class", "minimum"))


def citation_ratios() -> None:
    """the coverage of the citations' intervals, where place plays no part in who cites"""
    places = simulated_patents.real_places()
    for citations in (50, 400):
        tables = simulated_patents.simulate(
            simulated_patents.Scenario(500, 0, 500, citations), places, citations
        )
        options = {"controls": "class", "distances": "minimum", "robustness": False, "draws": 1}
        years = simulated_patents.ORIGINATING_YEARS
        found = agglom.citation_test(**tables, places=places, originating_years=years, **options)
        rows = found.ratios[found.ratios["class"] != ""].dropna(subset="ratio")
        covers_one, means = (
            (rows["low"] <= 1) & (rows["high"] >= 1),
            found.summary.query("estimator == 'L'").dropna(subset="mean_ratio"),
        )
        covered = {
            "Same place": covers_one[rows["distance"].isna()],
            "Within 50 km": covers_one[rows["distance"] == 50],
            "Mean ratio": (means["mean_ratio_low"] <= 1) & (means["mean_ratio_high"] >= 1),
        }
        coverage(f"{citations} citations", covered)


def citation_cap() -> None:
    """L with and without the cap on its bandwidth, on simulated and on real citations"""
    places, folder = simulated_patents.real_places(), real_data() / "vis-citations"
    options = {"controls": "class", "distances": "minimum", "robustness": False}
    real = {name: str(folder / f"{name}.csv.gz") for name in ("patents", "inventors", "citations")}
    real["places"] = {
        "path": str(real_data() / "gazetteer/Gaz_places_national.zip"),
        "format": "gazetteer",
    }
    frames = {
        name: pd.read_csv(real[name], dtype=str) for name in ("patents", "inventors", "citations")
    }
    frames["places"] = read_input("places", Inputs(places=real["places"]), Notes()).rename(
        columns={"x": "lon", "y": "lat"}
    )
    frames["places"] = frames["places"][["place", "name", "state", "lon", "lat", "area"]]
    for cap in (0.0625, None):
        keys = options | {"l_bandwidth_cap": cap}
        for share, classes, report in ((0, 600, size), (0.05, 200, power)):
            scenario = simulated_patents.Scenario(classes, classes, 500, 400, share)
            years = simulated_patents.ORIGINATING_YEARS
            found = agglom.citation_test(
                **simulated_patents.simulate(scenario, places),
                places=places,
                originating_years=years,
                draws=DRAWS,
                **keys,
            )
            localized = found.summary.query("estimator == 'L'")["localized"].dropna().astype(bool)
            report(f"{share:.0%} of 400 citations from within 25 km", {f"L, cap {cap}": localized})
        summary = agglom.citation_test(**frames, **keys).summary.query("estimator == 'L'")
        print(summary[["class", "n", "bandwidth", "max_distance", "p_value", "first_distance"]])
