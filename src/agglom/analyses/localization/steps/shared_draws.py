"""The tests by K and L that share their draws.

A set of shared draws is one series of random permutations of the sites. All tests that draw on the
same sites, around the same fixed plants and on the same bins, use the same set. Each takes as many
sites from the start of a permutation as it has plants to move.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from agglom.analyses.localization.methods.establishments import Observation
from agglom.analyses.localization.methods.plants import NO_PLANTS, Moves
from agglom.analyses.localization.methods.shared_draws import (
    DrawSize,
    SharedDraws,
    scaled,
    shared_curves,
    shared_verdicts,
)
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.observe import PoolBins, pool_histograms
from agglom.analyses.localization.steps.subjects import Reference, Subject
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.storage import value_digest
from agglom.curves.bands import Verdict, envelope_test
from agglom.curves.densities import densities, smoother_for
from agglom.curves.pairs import reaches_far
from agglom.shards.work import Batch, Shard, Work, blocks

Test = tuple[Subject, Moves]
Observations = Mapping[Subject, Observation]
Verdicts = dict[Test, list[Verdict]]
"""For each test, the verdicts by K and by L."""

CURVE_COST = 1.5e5
"""What smoothing one draw costs, in pairs."""
CURVES_IN_MEMORY = 300_000
"""So many null curves are loaded together, at 4 kB each."""
_PAIRS_PER_SHARD = 1.2e10
_DRAWS_PER_SHARD = 125


@dataclass(eq=False)
class _Family:
    """The tests that use one set of shared draws, each with the size that it draws."""

    reference: Reference
    shared_draws: SharedDraws
    reaches_far: bool
    """Long arcs come from another formula, which rounds differently."""
    sizes: dict[Test, DrawSize] = field(default_factory=dict)

    def cost(self, sizes: list[DrawSize]) -> float:
        """Of one draw, in pairs."""
        largest = max(size.n for size in sizes)
        fixed = len(self.shared_draws.fixed)
        pairs = largest * fixed if fixed else largest**2 / 2
        return pairs + CURVE_COST * len(sizes)


def is_scaled(subject: Subject, settings: Localization) -> bool:
    """Whether its band is scaled from draws of fewer plants than it has."""
    if subject.unit.across or settings.weighted:
        return False
    return settings.exact_up_to < subject.n < subject.reference.pool.size


def shared_tests(
    tests: list[Test], observed: Observations, settings: Localization, work: Work
) -> Verdicts:
    with_draws_kept = []
    judged_in_shards = []
    for family in _families(tests, observed, settings):
        # The draws of all pairs are too many to keep, so their shards keep only the verdicts.
        if len(family.shared_draws.fixed) and settings.all_pairs:
            judged_in_shards.append(family)
        else:
            with_draws_kept.append(family)
    verdicts = _judge_kept_draws(with_draws_kept, observed, settings, work)
    return verdicts | _judge_in_shards(judged_in_shards, observed, settings, work)


def _families(tests: list[Test], observed: Observations, settings: Localization) -> list[_Family]:
    families: dict[object, _Family] = {}
    for subject, moves in sorted(tests, key=lambda test: test[0].n):
        width = observed[subject].width
        smoothing = observed[subject].choice.smoothing
        moved, fixed = _moved_and_fixed(subject, moves)
        shared_draws = SharedDraws(width, moves.streams, fixed)
        far = reaches_far(width, smoothing.bins_of(width))
        # The key covers all that defines the draws, so that no test gets those made for another.
        key = subject.reference, value_digest(shared_draws), far
        family = families.setdefault(key, _Family(subject.reference, shared_draws, far))
        drawn = settings.exact_up_to if is_scaled(subject, settings) else len(moved)
        family.sizes[subject, moves] = DrawSize(drawn, smoothing)
    return list(families.values())


def _moved_and_fixed(subject: Subject, moves: Moves) -> tuple[IntArray, IntArray]:
    unit = subject.unit
    if not unit.across:
        return unit.first, NO_PLANTS
    if moves.kind == "second":
        return unit.second, unit.first
    return unit.first, unit.second


def _judge_kept_draws(
    families: list[_Family], observed: Observations, settings: Localization, work: Work
) -> Verdicts:
    """The shards keep the null curves, so that another level or band needs no new draws."""
    subjects = [subject for family in families for subject, _ in family.sizes]
    centres = _curves_of_all_sites(subjects, observed, settings, work)
    shards = {}
    for family in families:
        for sizes in _sizes_drawn_together(family, settings.draws, work):
            shards[family, sizes] = _draw_shards(family, sizes, settings.draws)
    load = work.map_groups("draws", shards)

    def judged(
        test: Test, size: DrawSize, position: int, blocks: list[FloatArray]
    ) -> list[Verdict]:
        subject, _ = test
        null = np.concatenate([block[position] for block in blocks])
        if subject in centres:
            null = scaled(null, centres[subject], subject.n, size.n, subject.reference.pool.size)
        return [
            envelope_test(size.smoothing.grid, curve, null[:, at], settings.alpha, settings.band)
            for at, curve in enumerate(observed[subject].curves_on_null_bins)
        ]

    verdicts: Verdicts = {}
    for family, sizes in shards:
        null_blocks = load((family, sizes))
        jobs = {
            test: partial(judged, test, size, sizes.index(size), null_blocks)
            for test, size in family.sizes.items()
            if size in sizes
        }
        results = work.locally(lambda job: job(), jobs.values())
        verdicts |= zip(jobs, results, strict=True)
    return verdicts


def _sizes_drawn_together(family: _Family, draws: int, work: Work) -> list[tuple[DrawSize, ...]]:
    """The family's distinct sizes, in groups whose null curves fit in memory together."""
    most = max(1, CURVES_IN_MEMORY // draws)

    def pieces(batch: Batch) -> list[tuple[DrawSize, ...]]:
        return [batch[max(end - most, 0) : end] for end in range(len(batch), 0, -most)]

    def shards_of(batch: Batch) -> Iterable[Shard]:
        for sizes in pieces(batch):
            yield from _draw_shards(family, sizes, draws)

    task = Shard(shared_curves, (family.reference.shared, family.shared_draws, family.reaches_far))
    distinct = list(dict.fromkeys(family.sizes.values()))
    batches = work.runner.batches(task, distinct, shards_of)
    return [sizes for batch in batches for sizes in pieces(batch)]


def _draw_shards(family: _Family, sizes: tuple[DrawSize, ...], draws: int) -> list[Shard]:
    cost = family.cost(list(sizes))
    pool = family.reference.shared
    cuts = blocks(draws, max(cost, _PAIRS_PER_SHARD / _DRAWS_PER_SHARD), _PAIRS_PER_SHARD)
    return [
        Shard(shared_curves, (pool, family.shared_draws, sizes, cut), cost * len(cut))
        for cut in cuts
    ]


def _judge_in_shards(
    families: list[_Family], observed: Observations, settings: Localization, work: Work
) -> Verdicts:
    """Test pairs of industries inside the shards, since their null curves are too many to store.

    Each test is sent as a `DrawSize` with the observed curves. A hash of these finds its verdict.
    """
    procedure = (settings.draws, settings.alpha, settings.band)

    def shards_of(family: _Family, batch: Batch) -> list[Shard]:
        arguments = (family.reference.shared, family.shared_draws, batch, *procedure)
        cost = family.cost([size for size, _ in batch])
        return [Shard(shared_verdicts, arguments, cost)]

    shards = {}
    member_of: dict[Test, tuple[_Family, str]] = {}
    for family in families:
        members = []
        for test, size in family.sizes.items():
            subject, _ = test
            member = (size, observed[subject].curves_on_null_bins)
            members.append(member)
            member_of[test] = (family, value_digest(member))
        common = (family.reference.shared, family.shared_draws, *procedure, family.reaches_far)
        task = Shard(shared_verdicts, common)  # Never run: it is the key of the stored batches.
        for batch in work.runner.batches(task, members, partial(shards_of, family)):
            digests = tuple(value_digest(member) for member in batch)
            shards[family, digests] = shards_of(family, batch)[0]

    found = {}
    for (family, digests), verdicts in work.map_units("pairs", shards).items():
        for digest, verdict in zip(digests, verdicts, strict=True):
            found[family, digest] = verdict
    return {test: found[member] for test, member in member_of.items()}


def _curves_of_all_sites(
    subjects: list[Subject], observed: Observations, settings: Localization, work: Work
) -> dict[Subject, FloatArray]:
    """The centre of each scaled band: the curves of all sites, with that industry's widths."""
    wanted = {
        subject: _bins_for(subject, observed[subject], settings)
        for subject in subjects
        if is_scaled(subject, settings)
    }
    histograms = pool_histograms(wanted.values(), "all sites", work)

    def centre(subject: Subject) -> FloatArray:
        counts = histograms[wanted[subject]]
        smoother = smoother_for(observed[subject].choice.smoothing, observed[subject].width)
        return densities(smoother, counts, counts.sum())

    return dict(zip(wanted, work.locally(centre, wanted), strict=True))


def _bins_for(subject: Subject, observation: Observation, settings: Localization) -> PoolBins:
    needed = observation.choice.smoothing.bins_of(observation.width)
    bins = 1 << (needed - 1).bit_length()  # A power of two, which many industries share.
    # The band of an industry that holds much of its pool is too narrow for any sampling error.
    must_be_exact = 4 * subject.n >= subject.reference.pool.size
    block = 0 if must_be_exact else int(np.clip(settings.exact_up_to, 4096, 16_384))
    return PoolBins(subject.reference.shared, observation.width, bins, block)
