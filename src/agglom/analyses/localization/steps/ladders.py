"""The tests by K and L whose draws are read off shared ladders."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from agglom.analyses.localization.methods.establishments import Observation
from agglom.analyses.localization.methods.ladder import (
    Ladder,
    Rung,
    ladder_curves,
    ladder_verdicts,
    scaled,
)
from agglom.analyses.localization.methods.plants import NOBODY, Moves
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.observe import pool_histograms
from agglom.analyses.localization.steps.population import Reference, Subject
from agglom.core.arrays import FloatArray
from agglom.core.storage import value_digest
from agglom.curves.bands import Verdict, judge
from agglom.curves.densities import densities, smoother_for
from agglom.curves.pairs import reaches_far
from agglom.shards.work import Shard, Work, blocks

Test = tuple[Subject, Moves]
CURVE_COST = 1.5e5
"""What smoothing one draw costs, in pairs."""
_PAIRS_A_SHARD = 1.2e10
_DRAWS_A_SHARD = 125
_CURVES_A_BATCH = 300_000
"""A batch's null curves are in memory together, at 4 kB each."""


@dataclass(eq=False)
class _Family:
    reference: Reference
    ladder: Ladder
    judged_at_once: bool
    rungs: dict[Test, Rung] = field(default_factory=dict)

    def cost(self, rungs: Any) -> float:
        top = max(rung.n for rung in rungs)
        return (top * len(self.ladder.fixed) or top**2 / 2) + CURVE_COST * len(rungs)


def is_scaled(subject: Subject, settings: Localization) -> bool:
    plain = not (subject.unit.across or settings.weighted)
    return plain and settings.exact_up_to < subject.n < subject.reference.pool.size


def ladder_tests(
    tests: list[Test], seen: Mapping[Subject, Observation], settings: Localization, work: Work
) -> dict[Test, list[Verdict]]:
    families = _families(tests, seen, settings)
    kept = _with_draws_kept([f for f in families if not f.judged_at_once], seen, settings, work)
    return kept | _at_once([f for f in families if f.judged_at_once], seen, settings, work)


def _families(
    tests: list[Test], seen: Mapping[Subject, Observation], settings: Localization
) -> list[_Family]:
    families: dict[Any, _Family] = {}
    for subject, moves in sorted(tests, key=lambda test: test[0].n):
        unit, width, smoothing = subject.unit, seen[subject].width, seen[subject].choice.smoothing
        moved, fixed = (
            (unit.second, unit.first) if moves.kind == "second" else (unit.first, unit.second)
        )
        key = subject.reference, moves.streams, width, reaches_far(width, smoothing.bins_of(width))
        ladder = Ladder(width, moves.streams, fixed if unit.across else NOBODY)
        family = _Family(subject.reference, ladder, unit.across and settings.all_pairs)
        n = settings.exact_up_to if is_scaled(subject, settings) else len(moved)
        families.setdefault(key, family).rungs[subject, moves] = Rung(n, smoothing)
    return list(families.values())


def _with_draws_kept(
    families: list[_Family], seen: Mapping[Subject, Observation], settings: Localization, work: Work
) -> dict[Test, list[Verdict]]:
    centres = _centres([s for f in families for s, _ in f.rungs], seen, settings, work)
    groups = {
        (family, batch): _draw_shards(family, batch, settings.draws)
        for family in families
        for batch in _batches(family, settings.draws, work)
    }
    curves_of = work.map_groups("draws", groups)

    def verdicts_of(family: _Family, batch: tuple[Rung, ...]) -> dict[Test, list[Verdict]]:
        parts, places = curves_of((family, batch)), {rung: at for at, rung in enumerate(batch)}

        def judged(test: Test) -> list[Verdict]:
            subject, rung = test[0], family.rungs[test]
            null = np.concatenate([part[places[rung]] for part in parts])
            if subject in centres:
                null = scaled(
                    null, centres[subject], subject.n, rung.n, subject.reference.pool.size
                )
            pairs = zip(seen[subject].ranked, null.swapaxes(0, 1), strict=True)
            return [
                judge(rung.smoothing.grid, *own, settings.alpha, settings.band) for own in pairs
            ]

        own = [test for test, rung in family.rungs.items() if rung in places]
        return dict(zip(own, work.locally(judged, own), strict=True))

    return {test: found for group in groups for test, found in verdicts_of(*group).items()}


def _batches(family: _Family, draws: int, work: Work) -> Iterator[tuple[Rung, ...]]:
    task, size = (
        Shard(ladder_curves, (family.reference.shared, family.ladder, _far(family))),
        max(1, _CURVES_A_BATCH // draws),
    )
    for batch in work.runner.batches(task, list(dict.fromkeys(family.rungs.values()))):
        for end in range(len(batch), 0, -size):
            yield batch[max(end - size, 0) : end]


def _far(family: _Family) -> bool:
    width, rung = family.ladder.width, next(iter(family.rungs.values()))
    return reaches_far(width, rung.smoothing.bins_of(width))


def _draw_shards(family: _Family, batch: tuple[Rung, ...], draws: int) -> list[Shard]:
    cost, given = family.cost(batch), (family.reference.shared, family.ladder, batch)
    cuts = blocks(draws, max(cost, _PAIRS_A_SHARD / _DRAWS_A_SHARD), _PAIRS_A_SHARD)
    return [Shard(ladder_curves, (*given, cut), cost * len(cut)) for cut in cuts]


def _at_once(
    families: list[_Family], seen: Mapping[Subject, Observation], settings: Localization, work: Work
) -> dict[Test, list[Verdict]]:
    level = settings.draws, settings.alpha, settings.band
    members = {f: {t: (rung, seen[t[0]].ranked) for t, rung in f.rungs.items()} for f in families}
    shards = {}
    for family, own in members.items():
        given = family.reference.shared, family.ladder
        task = Shard(ladder_verdicts, (*given, *level, _far(family)))
        for batch in work.runner.batches(task, list(own.values())):
            cost = family.cost([rung for rung, _ in batch])
            names = tuple(map(value_digest, batch))
            shards[family, names] = Shard(ladder_verdicts, (*given, batch, *level), cost)
    found = {
        (family, name): verdicts
        for (family, names), every in work.map_units("pairs", shards).items()
        for name, verdicts in zip(names, every, strict=True)
    }
    return {t: found[f, value_digest(m)] for f, own in members.items() for t, m in own.items()}


def _centres(
    subjects: list[Subject], seen: Mapping[Subject, Observation], settings: Localization, work: Work
) -> dict[Subject, FloatArray]:
    """The curves of all sites, with the widths of each industry whose band is scaled."""
    keys, wanted = {}, {}
    for subject in (s for s in subjects if is_scaled(s, settings)):
        pool, width = subject.reference.pool, seen[subject].width
        # The band of an industry that holds much of its pool is too narrow for any sampling error.
        block = int(np.clip(settings.exact_up_to, 4096, 16_384)) * (4 * subject.n < pool.size)
        bins = seen[subject].choice.smoothing.bins_of(width)
        key = keys[subject] = subject.reference.shared, width, 1 << (bins - 1).bit_length(), block
        wanted[key] = key
    histograms = pool_histograms(wanted, "all sites", work)

    def centre(subject: Subject) -> FloatArray:
        counts, own = histograms[keys[subject]], seen[subject]
        return densities(smoother_for(own.choice.smoothing, own.width), counts, counts.sum())

    return dict(zip(keys, work.locally(centre, keys), strict=True))
