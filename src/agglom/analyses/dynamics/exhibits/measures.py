"""The main figures of the dynamics, for comparing alternatives."""

from agglom.analyses.dynamics.settings import Dynamics
from agglom.report.measures import Measure, is_significant
from agglom.report.view import View


def measures(view: View[Dynamics]) -> list[Measure]:
    summary = view["summary"].iloc[0]
    positions = view["positions"]
    year = int(summary["last_year"])
    neighbours = positions[positions["year"] == year].set_index("region")["wy"]
    tests = {"p_drift": "p of no drift", "markov_p": "p of no effect of neighbours on moves"}
    verdicts = is_significant(view["summary"][list(tests)].iloc[0], view.settings.alpha).astype(int)
    found = [
        Measure(f"Moran's I in {year}", float(view["moran"]["moran_i"].iloc[-1])),
        Measure.median(f"Median relative income of neighbours in {year}", neighbours),
    ]
    for test, verdict in verdicts.items():
        p_value = float(summary[str(test)])
        found.append(Measure(tests[str(test)], p_value, verdicts={"all": int(verdict)}))
    spread = float(summary["forecast_spread"])
    found.append(Measure("Spread of incomes at the forecast's end", spread))
    return found
