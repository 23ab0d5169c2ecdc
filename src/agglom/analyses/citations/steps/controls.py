"""Controls for every citation, the classes that can be tested, and all admissible distances."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from agglom.analyses.citations.methods.controls import (
    Locations,
    Ragged,
    Windows,
    match_controls,
    patent_distances,
    share_a_place,
    windows_for,
)
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.sample import Ledger, ragged
from agglom.core.arrays import IntArray, Mask
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.results import Tables
from agglom.geography.distances import within_distance
from agglom.inputs.cells.codes import ordered
from agglom.regional.regions import sites_of
from agglom.shards.work import Work

WINDOW_MONTHS = {"class": 1, "subclass": 6}


@dataclass(frozen=True)
class Matched:
    """The citations of the tested classes under one kind of control, class by class."""

    controls: str
    cited: IntArray
    members: Ragged


@dataclass(frozen=True)
class Measured:
    controls: str
    distance_type: str
    distances: Ragged
    same_place: Mask
    """For each of the distances, whether the two patents have inventors in one place."""


def match_all(
    sample: Tables, settings: Citations, notes: Notes
) -> tuple[list[Matched], dict[str, pd.DataFrame]]:
    """The matches, and the tables `classes`, `account` and `sizes`."""
    patents = sample["patents"]
    citations = sample["citations"]
    kinds = usable_controls(patents, settings.controls, notes)
    matched = []
    classes = []
    accounts = []
    for kind in kinds:
        matches, its_classes, account = _match(sample, kind, settings.min_places)
        matched.append(matches)
        classes.append(its_classes)
        accounts.append(account)
    cited_at_all = sample["citers"]["cited"].nunique()
    sizes: list[tuple[object, ...]] = [("total", cited_at_all, len(citations), None)]
    for matches in matched:
        originating = len(np.unique(matches.cited))
        controls = len(matches.members.values) - len(matches.cited)
        sizes.append((matches.controls, originating, len(matches.cited), controls))
    table = pd.DataFrame(sizes, columns=["sample", "originating", "citations", "controls"])
    return matched, {
        "classes": pd.concat(classes, ignore_index=True),
        "account": pd.concat([sample["account"], *accounts], ignore_index=True),
        "sizes": table.astype({"controls": "Int64"}),
    }


def usable_controls(patents: pd.DataFrame, wanted: Sequence[str], notes: Notes) -> Sequence[str]:
    if "subclass" not in wanted or ("subclass" in patents and (patents["subclass"] != "").any()):
        return wanted
    message = "The patents have no subclass, and nothing is used in its place"
    remedy = "A column 'subclass', or inputs.patent_supplement, gives it."
    if "class" not in wanted:
        raise InputError(f"citations.controls: {message}. {remedy}")
    notes.warn("citations", f"{message}: subclass controls are skipped. {remedy}")
    return ["class"]


def locations_of(sample: Tables, places: pd.DataFrame) -> Locations:
    sites = sites_of(places)
    homes = ragged(sample["homes"], "place", len(sample["patents"]))
    return Locations(homes, sites.xyz, within_distance(places["area"].to_numpy()), sites.spherical)


def measure_all(
    matched: list[Matched], where: Locations, types: Sequence[str], work: Work
) -> list[Measured]:
    def measure(job: tuple[Matched, str]) -> Measured:
        matches, kind = job
        distances = patent_distances(where, matches.cited, matches.members, kind == "median")
        same_place = share_a_place(where, matches.cited, matches.members)
        rows = Ragged(matches.members.start, distances)
        return Measured(matches.controls, kind, rows, same_place)

    jobs = [(matches, kind) for matches in matched for kind in types]
    return list(work.locally(measure, jobs))


def _match(
    sample: Tables, kind: str, min_places: int
) -> tuple[Matched, pd.DataFrame, pd.DataFrame]:
    """For one kind of control: the matches, the rows of `classes` and those of `account`."""
    patents = sample["patents"]
    size = len(sample["patents"])
    codes = ordered(patents["class"].unique())
    number = pd.Index(codes).get_indexer(patents["class"])
    cited, citing = sample["citations"].to_numpy().T
    order = np.argsort(number[cited], kind="stable")
    cited = cited[order]
    citing = citing[order]
    windows = _windows(patents, citing, kind)
    parties = ragged(sample["parties"], "party", size)
    citers = ragged(sample["citers"], "citing", size, "cited")
    members = match_controls(cited, citing, windows, parties, citers)
    controlled = np.diff(members.start) > 1
    homes = sample["homes"][sample["homes"]["patent"].isin(cited[controlled])]
    places = (
        homes.groupby(number[homes["patent"]])["place"]
        .nunique()
        .reindex(range(len(codes)), fill_value=0)
    )
    has_enough_places = places.to_numpy() >= min_places
    kept = controlled & has_enough_places[number[cited]]
    classes = pd.DataFrame({"class": codes, "controls": kind, "places": places})
    classes["n"] = np.bincount(number[cited[controlled]], minlength=len(codes))
    classes["tested"] = classes["places"] >= min_places
    steps = {f"no {kind} control": controlled, f"class in fewer than {min_places} places": kept}
    account = _account(kind, int(patents["originating"].sum()), cited, steps)
    matched = Matched(kind, cited[kept], members.take(np.flatnonzero(kept)))
    is_cited = np.isin(np.arange(len(codes)), number[cited])
    return matched, classes[is_cited], account


def _windows(patents: pd.DataFrame, citing: IntArray, kind: str) -> Windows:
    columns = ["class", "subclass"] if kind == "subclass" else ["class"]
    group = patents.groupby(columns).ngroup()
    group = group.mask(patents[kind] == "", -1).to_numpy()
    return windows_for(citing, group, patents["applied"].to_numpy(), WINDOW_MONTHS[kind])


def _account(
    kind: str, candidates: int, cited: IntArray, steps: dict[str, np.ndarray]
) -> pd.DataFrame:
    """What each step drops. `steps` has, by reason, a mask of the citations that remain."""
    citations = Ledger(f"citations, {kind} controls", "selected", len(cited))
    originating = Ledger(
        f"originating patents, {kind} controls", "granted in the years", candidates
    )
    before = cited
    originating.drop("no usable citation", candidates - len(np.unique(cited)))
    for reason, remaining in steps.items():
        citations.drop(reason, len(before) - remaining.sum())
        originating.drop(reason, len(np.unique(before)) - len(np.unique(cited[remaining])))
        before = cited[remaining]
    return pd.concat([citations.table(), originating.table()])
