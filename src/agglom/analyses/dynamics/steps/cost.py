"""The time and memory of the dynamics."""

from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.estimate import panel_from
from agglom.core.cost import Cost
from agglom.core.results import Tables


def cost_of(prepared: Tables, settings: Dynamics) -> Cost:
    movements = panel_from(dict(prepared), settings.horizon).movements()
    size = max(len(movements.origin), 1000)
    draws = settings.bootstrap + settings.permutations + settings.flips
    seconds = draws * size * 2e-6 * (settings.lattice / 50) ** 2 * (1000 / size) ** (1 / 3)
    flipped_fields = 6e-8 * settings.flips * settings.lattice**2
    return Cost(seconds, 12 + size * 1e-4, 0.5 + size * 5e-6 + flipped_fields)
