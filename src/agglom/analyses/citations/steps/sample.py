"""The originating and citing patents, with an account of all that is dropped."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.citations.methods.controls import Ragged, shares_a_party
from agglom.analyses.citations.results import ACCOUNT
from agglom.core.arrays import IntArray, Mask
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted
from agglom.inputs.cells.codes import PositionFinder, positions_in
from agglom.inputs.rows import label_of


class Ledger:
    """Counts down from what was read to what is used."""

    def __init__(self, unit: str, first: str, total: int) -> None:
        self._unit = unit
        self._rows: list[tuple[str, str, int, int]] = [(unit, first, 0, total)]

    @property
    def _remaining(self) -> int:
        _, _, _, remaining = self._rows[-1]
        return remaining

    def drop(self, reason: str, count: Any) -> None:
        dropped = int(count)
        self._rows.append((self._unit, reason, dropped, self._remaining - dropped))

    def table(self) -> pd.DataFrame:
        return ACCOUNT.of(self._rows)

    def report(self, label: str, notes: Notes) -> None:
        for unit, reason, count, _ in self._rows:
            if count:
                notes.warn(label, f"Dropped {counted(count, unit.removesuffix('s'))}: {reason}.")

    def require_some(self, label: str) -> None:
        if not self._remaining:
            losses = "; ".join(f"{count:,} {reason}" for _, reason, count, _ in self._rows if count)
            raise InputError(f"{label}: no {self._unit} are left. Dropped: {losses or 'none'}.")


def select_citations(
    patents: pd.DataFrame,
    supplement: pd.DataFrame | None,
    inventors: pd.DataFrame,
    batches: Iterable[pd.DataFrame],
    years: tuple[int, int] | None,
    notes: Notes,
) -> dict[str, pd.DataFrame]:
    """Usable `patents`, and by their positions: `homes`, `parties`, `citations` and `citers`."""
    label = label_of(patents)
    every = _supplemented(patents.drop_duplicates("patent"), supplement, notes)
    every = every.sort_values("patent", ignore_index=True)
    ids = pd.Index(every["patent"])
    inventors = inventors.assign(patent=positions_in(ids, inventors["patent"]))
    inventors = inventors[inventors["patent"] >= 0]
    homes = inventors[inventors["place"] >= 0]
    homes = homes[~homes.duplicated(["patent", "inventor"]) | (homes["inventor"] == "")]
    patent_ledger = Ledger("patents", "read", len(every))
    is_located = np.isin(np.arange(len(every)), homes["patent"])
    usable = _usable(every, is_located, patent_ledger)
    patent_ledger.report(label, notes)
    patent_ledger.require_some(label)
    if years:
        in_years = every["granted"].dt.year.between(*years).to_numpy()
    else:
        in_years = np.ones(len(every), bool)
    pairs, ledger = _read_citations(batches, ids, usable, in_years)
    number = np.where(usable, np.cumsum(usable) - 1, -1)
    citers = pd.DataFrame(number[pairs], columns=["cited", "citing"])
    parties = _parties(patents.assign(patent=ids.get_indexer(patents["patent"])), inventors, number)
    sets = ragged(parties, "party", int(usable.sum()))
    cited, citing = citers.to_numpy().T.copy()
    cites_itself = shares_a_party(sets, cited, citing) | (citers["cited"] == citers["citing"])
    ledger.drop("self-citation", cites_itself.sum())
    ledger.report("citations", notes)
    ledger.require_some("citations")
    kept = every.columns.intersection(["patent", "class", "subclass", "applied"])
    return {
        "patents": every.loc[usable, kept].assign(originating=in_years[usable]),
        "homes": _renumbered(homes[["patent", "place"]], number),
        "parties": parties,
        "citations": citers[~cites_itself],
        "citers": citers,
        "account": pd.concat([patent_ledger.table(), ledger.table()], ignore_index=True),
    }


def ragged(table: pd.DataFrame, column: str, size: int, row: str = "patent") -> Ragged:
    return Ragged.of(table[row].to_numpy(), table[column].to_numpy(), size)


def _supplemented(
    patents: pd.DataFrame, supplement: pd.DataFrame | None, notes: Notes
) -> pd.DataFrame:
    """The patents, with the supplement's application dates and subclasses where it has them."""
    given: Any = []
    if supplement is not None:
        given = supplement.columns.intersection(["applied", "subclass"])
    if "year_only" in patents and "applied" not in given:
        notes.warn(
            label_of(patents),
            "NBER has no application month. In place of the one-month window, controls share the "
            "citing patent's application year. inputs.patent_supplement can add the dates.",
        )
    if supplement is None:
        return patents
    at = positions_in(supplement["patent"], patents["patent"])
    notes.inform(label_of(supplement), f"Covers {np.mean(at >= 0):.1%} of the patents.")
    not_covered = pd.Series(at < 0, patents.index)
    added = supplement[given].iloc[at].set_axis(patents.index).mask(not_covered, axis=0)
    # A year is no stand-in for a date among patents that have dates.
    fallback = patents.drop(columns="applied") if "year_only" in patents else patents
    merged = {}
    for name in given:
        merged[name] = added[name].fillna(fallback[name]) if name in fallback else added[name]
    return patents.assign(**merged).fillna({"subclass": ""})


def _usable(patents: pd.DataFrame, located: Mask, ledger: Ledger) -> Mask:
    """Which patents have no fault. The ledger counts each of the others under its first."""
    faults = {}
    for exclusion in sorted(patents["excluded"].unique()):
        if exclusion:
            faults[str(exclusion)] = patents["excluded"] == exclusion
    faults |= {
        "no class": patents["class"] == "",
        "missing or unreadable date": patents[["applied", "granted"]].isna().any(axis=1),
        "no located inventor": ~located,
    }
    usable = np.ones(len(patents), bool)
    for reason, faulty in faults.items():
        ledger.drop(reason, np.sum(usable & faulty))
        usable &= ~np.asarray(faulty)
    return usable


def _read_citations(
    batches: Iterable[pd.DataFrame], ids: pd.Index, usable: Mask, in_years: Mask
) -> tuple[IntArray, Ledger]:
    """Distinct pairs of positions. Only those that pass are ever held in memory."""
    kept: list[IntArray] = [np.empty((0, 2), np.int64)]
    total = 0
    dropped = Counter[str]()
    finder = PositionFinder(ids)
    for batch in batches:
        pairs = np.column_stack([finder.positions(batch[end]) for end in ("cited", "citing")])
        cited, citing = pairs.T
        faults = {
            "to or from an unknown patent": (cited < 0) | (citing < 0),
            "to a patent outside the originating years": ~in_years[cited],
            "to a dropped patent": ~usable[cited],
            "from a dropped patent": ~usable[citing],
        }
        passed = np.ones(len(pairs), bool)
        for reason, faulty in faults.items():  # A citation counts under its first fault.
            dropped[reason] += int(np.sum(passed & faulty))
            passed &= ~faulty
        total += len(pairs)
        kept.append(pairs[passed])
    ledger = Ledger("citations", "read", total)
    for reason, count in dropped.items():
        ledger.drop(reason, count)
    pairs = np.concatenate(kept)
    distinct = np.unique(pairs[:, 0] * len(ids) + pairs[:, 1])
    ledger.drop("duplicate", len(pairs) - len(distinct))
    return np.column_stack(np.divmod(distinct, len(ids))), ledger


def _parties(patents: pd.DataFrame, inventors: pd.DataFrame, number: IntArray) -> pd.DataFrame:
    """Assignees and inventors in one numbering."""
    parts = []
    for offset, (table, column) in enumerate([(inventors, "inventor"), (patents, "assignee")]):
        if column in table:
            named = table[table[column] != ""]
            numbers, _ = pd.factorize(named[column])
            parts.append(named[["patent"]].assign(party=2 * numbers + offset))
    return _renumbered(pd.concat(parts, ignore_index=True), number)


def _renumbered(table: pd.DataFrame, number: IntArray) -> pd.DataFrame:
    """The table with each patent's new `number`. Those whose number is -1 are left out."""
    return table.assign(patent=number[table["patent"]]).query("patent >= 0")
