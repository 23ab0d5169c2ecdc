import numpy as np
import pytest

from agglom.curves.bands import envelope_test
from tests.literal import densities as literal

GRID = np.linspace(0, 100, 30)


def walks(seed, tied):
    curves = np.random.default_rng(seed).normal(size=(100, 30)).cumsum(axis=1)
    curves[0] += seed * np.exp(-GRID / 20) * (-1) ** seed
    return curves.round() if tied else curves


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_rank_length_band_matches_its_definition(seed, tied):
    curves = walks(seed, tied)
    verdict = envelope_test(GRID, curves[0], curves[1:], 0.05, "erl")
    high, low = literal.rank_length_p(curves), literal.rank_length_p(-curves)
    assert verdict.p_value == high[0]
    assert np.array_equal(verdict.global_high, curves[high > 0.05].max(axis=0))
    assert np.array_equal(verdict.global_low, curves[low > 0.05].min(axis=0))
    assert np.allclose(verdict.local_high, np.quantile(curves[1:], 0.95, axis=0))
    assert tied or verdict.localized == (verdict.p_value <= 0.05)


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_duranton_overman_band_matches_its_definition(seed, tied):
    curves = walks(seed, tied)
    verdict = envelope_test(GRID, curves[0], curves[1:], 0.2, "duranton_overman")
    assert np.array_equal(verdict.global_high, literal.duranton_overman_band(curves[1:], 0.2))
    assert np.array_equal(verdict.global_low, -literal.duranton_overman_band(-curves[1:], 0.2))


def test_gamma_integrates_the_excess_and_silences_psi():
    grid, null = np.linspace(0, 10, 11), np.zeros((99, 11))
    bump = np.array([0, 0, 0, 2, 2, 0, 0, -1, 0, 0, 0.0])
    verdict = envelope_test(grid, bump, null, 0.05, "duranton_overman")
    assert (verdict.gamma, verdict.first_distance, verdict.psi) == (4, 3, 0)
    dip = envelope_test(grid, np.minimum(bump, 0), null, 0.05, "duranton_overman")
    assert (dip.localized, dip.psi) == (False, 1) and np.isnan(dip.first_distance)


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_continuous_band_matches_its_definition(seed, tied):
    curves = walks(seed, tied)
    curves += 100  # As densities are, positive.
    verdict = envelope_test(GRID, curves[0], curves[1:], 0.05, "continuous")
    high, low = literal.continuous_rank_p(curves), literal.continuous_rank_p(-curves)
    assert (verdict.p_value, verdict.p_dispersed) == (high[0], low[0])
    assert np.array_equal(verdict.global_high, curves[high > 0.05].max(axis=0))
    assert np.array_equal(verdict.global_low, curves[low > 0.05].min(axis=0))


@pytest.mark.parametrize("seed", range(4))
def test_an_estimate_below_zero_is_no_lower_than_zero(seed):
    curves = walks(seed, False) + np.linspace(-1, 30, 30)
    curves[0, 0] = -10
    verdict = envelope_test(GRID, curves[0], curves[1:], 0.05, "continuous")
    assert verdict.p_value == literal.continuous_rank_p(curves)[0]
    assert verdict.p_dispersed == literal.continuous_rank_p(-np.maximum(curves, 0))[0]
    assert verdict.shortfall[0] == 0 and verdict.shortfall.any() == (verdict.p_dispersed <= 0.05)


def test_a_narrow_peak_far_above_every_draw_is_found_by_its_margin():
    curves = walks(0, False)
    curves[0] = curves.mean(axis=0)
    curves[0, 0] = 50
    found = {
        band: envelope_test(GRID, curves[0], curves[1:], 0.05, band)
        for band in ("continuous", "erl")
    }
    assert (found["continuous"].p_value, found["continuous"].first_departure) == (0.01, "above")
    assert not found["erl"].localized
