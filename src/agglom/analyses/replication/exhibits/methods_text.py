"""The paragraph on the papers' experiments in the methods text."""

from collections.abc import Iterator

from agglom.core.phrases import listed
from agglom.report.references import cite
from agglom.report.view import View

_EXPERIMENTS = {
    "sec_simulation": f"the simulation of Table D1 in {cite('digiacinto2008')}",
    "cluster_patterns": f"the two patterns of the earlier version of {cite('morismith')}",
    "boundary_bias": f"the boundary bias that {cite('murata2016')} derive",
}


def methods(view: View[None]) -> Iterator[str]:
    experiments = [_EXPERIMENTS[name] for name in sorted(view)]
    yield f"On simulated data, we reproduce {listed(experiments)}."
