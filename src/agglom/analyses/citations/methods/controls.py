"""Control patents, and the distances between patents (Murata et al. 2016, section 4)."""

from typing import Any, NamedTuple

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.compiled import inline_kernel, kernel, tight_kernel
from agglom.geography.distances import EARTH_RADIUS


class Ragged(NamedTuple):
    """A list of numbers for each row. Row i is values[start[i]:start[i + 1]]."""

    start: IntArray
    values: np.ndarray

    @classmethod
    def of(cls, rows: IntArray, values: IntArray, size: int) -> "Ragged":
        """From each value's row number, for `size` rows. Each row's values are sorted."""
        order = np.lexsort([values, rows])
        start = np.searchsorted(rows[order], np.arange(size + 1))
        return cls(start, values[order].astype(np.int32))

    def rows(self, first: int, end: int) -> "Ragged":
        start = self.start[first : end + 1]
        return Ragged(start - start[0], self.values[start[0] : start[-1]])

    def take(self, rows: IntArray) -> "Ragged":
        """These rows, which must be in ascending order."""
        sizes = np.diff(self.start)
        chosen = np.repeat(np.isin(np.arange(len(sizes)), rows), sizes)
        return Ragged(np.append(0, np.cumsum(sizes[rows])), self.values[chosen])


class Locations(NamedTuple):
    """Where each patent's inventors live."""

    places: Ragged
    xyz: FloatArray
    within: FloatArray
    spherical: bool


class Windows(NamedTuple):
    """Citation i may take its controls from pool[low[i]:high[i]]."""

    pool: IntArray
    low: IntArray
    high: IntArray


def windows_for(citing: IntArray, group: IntArray, applied: np.ndarray, months: int) -> Windows:
    """Patents of the same group, applied for within so many calendar months. Group -1 is none."""
    day = applied.astype("datetime64[D]").astype(np.int64)
    key = (group.astype(np.int64) << 24) + day
    pool = np.flatnonzero(group >= 0)
    pool = pool[np.argsort(key[pool], kind="stable")]
    group_key = key[citing] - day[citing]
    earliest = group_key + _shifted(applied[citing], -months)
    latest = group_key + _shifted(applied[citing], months)
    low = np.searchsorted(key[pool], earliest)
    high = np.searchsorted(key[pool], latest, side="right")
    return Windows(pool.astype(np.int32), low, np.where(group[citing] < 0, low, high))


@kernel
def shares_a_party(parties: Ragged, first: IntArray, second: IntArray) -> np.ndarray:
    """For each pair of patents, whether they have an assignee or an inventor in common."""
    shared = np.empty(len(first), np.bool_)
    for at in range(len(first)):
        shared[at] = _overlap(parties, first[at], second[at])
    return shared


def match_controls(
    cited: IntArray, citing: IntArray, windows: Windows, parties: Ragged, citers: Ragged
) -> Ragged:
    """For each citation: the citing patent, and then its controls."""
    capacity = len(cited) + np.sum(windows.high - windows.low)
    found = Ragged(np.zeros(len(cited) + 1, np.int64), np.empty(capacity, np.int32))
    cites = np.full(len(citers.start), -1)
    find_controls(cited, citing, windows, parties, citers, found, cites)
    return found.rows(0, len(cited))


@tight_kernel
def find_controls(
    cited: IntArray,
    citing: IntArray,
    windows: Windows,
    parties: Ragged,
    citers: Ragged,
    found: Ragged,
    cites: IntArray,
) -> None:
    """Fill `found` with each citation's citing patent, and then its controls.

    `cites` is scratch space, which marks the patents that cite the current originating one.
    """
    for at in range(len(cited)):
        origin = cited[at]
        if at == 0 or origin != cited[at - 1]:
            for slot in range(citers.start[origin], citers.start[origin + 1]):
                cites[citers.values[slot]] = origin
        found.values[found.start[at]] = citing[at]
        end = found.start[at] + 1
        for slot in range(windows.low[at], windows.high[at]):
            other: Any = np.int64(windows.pool[slot])
            if other != origin and cites[other] != origin and not _overlap(parties, origin, other):
                found.values[end] = other
                end += 1
        found.start[at + 1] = end


@kernel
def patent_distances(
    where: Locations, cited: IntArray, members: Ragged, median: bool
) -> FloatArray:
    """From each cited patent to each member of its row."""
    distances = np.empty(len(members.values), np.float32)
    scratch = scratch_for(where)
    for at, origin in enumerate(cited):
        for slot in range(members.start[at], members.start[at + 1]):
            distances[slot] = patent_distance(where, origin, members.values[slot], median, scratch)
    return distances


@kernel
def share_a_place(where: Locations, cited: IntArray, members: Ragged) -> Mask:
    """Whether each member of a row has an inventor in a place of the cited patent's."""
    shared = np.empty(len(members.values), np.bool_)
    for at, origin in enumerate(cited):
        for slot in range(members.start[at], members.start[at + 1]):
            shared[slot] = _overlap(where.places, origin, members.values[slot])
    return shared


@kernel
def scratch_for(where: Locations) -> FloatArray:
    """A buffer for `patent_distance`, with room for all pairs of any two patents' inventors."""
    start = where.places.start
    largest = 0
    for patent in range(len(start) - 1):
        largest = max(largest, start[patent + 1] - start[patent])
    return np.empty(largest * largest)


@tight_kernel
def patent_distance(
    where: Locations, first: int, second: int, median: bool, scratch: FloatArray
) -> float:
    """The minimum or the median over all pairs of the two patents' inventors."""
    start = where.places.start
    places = where.places.values
    count = 0
    for i in range(start[first], start[first + 1]):
        for j in range(start[second], start[second + 1]):
            distance = _place_distance(where, places[i], places[j])
            if not median and count:
                scratch[0] = min(scratch[0], distance)
                continue
            slot = count
            while slot and scratch[slot - 1] > distance:  # Teams are small: an insertion sort.
                scratch[slot] = scratch[slot - 1]
                slot -= 1
            scratch[slot] = distance
            count += 1
    return (scratch[(count - 1) // 2] + scratch[count // 2]) / 2


@inline_kernel
def _place_distance(where: Locations, a: int, b: int) -> float:
    if a == b:
        return where.within[a]
    xyz = where.xyz
    chord = np.sqrt(
        (xyz[a, 0] - xyz[b, 0]) ** 2 + (xyz[a, 1] - xyz[b, 1]) ** 2 + (xyz[a, 2] - xyz[b, 2]) ** 2
    )
    if not where.spherical:
        return chord
    return 2 * EARTH_RADIUS * np.arcsin(min(chord / (2 * EARTH_RADIUS), 1.0))


@inline_kernel
def _overlap(sets: Ragged, first: int, second: int) -> bool:
    """Whether two sorted rows have a value in common."""
    i = sets.start[first]
    j = sets.start[second]
    while i < sets.start[first + 1] and j < sets.start[second + 1]:
        if sets.values[i] == sets.values[j]:
            return True
        if sets.values[i] < sets.values[j]:
            i += 1
        else:
            j += 1
    return False


def _shifted(dates: np.ndarray, months: int) -> IntArray:
    """The same day of another month, or that month's last, in days since 1970."""
    month = dates.astype("datetime64[M]")
    day = dates.astype("datetime64[D]") - month.astype("datetime64[D]")
    target = month + months
    first_day = target.astype("datetime64[D]")
    last_day = (target + 1).astype("datetime64[D]") - 1
    return np.minimum(first_day + day, last_day).astype(np.int64)
