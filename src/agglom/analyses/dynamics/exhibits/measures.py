"""The main figures of the dynamics, for comparing alternatives."""

from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.results import Tables
from agglom.report.measures import Measure, is_significant


def measures_of(results: Tables, settings: Dynamics) -> list[Measure]:
    summary = results["summary"].iloc[0]
    positions = results["positions"]
    year = int(summary["last_year"])
    neighbours = positions[positions["year"] == year].set_index("region")["wy"]
    tests = {"p_drift": "p of no drift", "markov_p": "p of no effect of neighbours on moves"}
    verdicts = is_significant(results["summary"][list(tests)].iloc[0], settings.alpha).astype(int)
    return [
        Measure(f"Moran's I in {year}", float(results["moran"]["moran_i"].iloc[-1])),
        Measure.median(f"Median relative income of neighbours in {year}", neighbours),
        *(
            Measure(tests[str(test)], float(summary[str(test)]), verdicts={"all": int(verdict)})
            for test, verdict in verdicts.items()
        ),
        Measure("Spread of incomes at the forecast's end", float(summary["forecast_spread"])),
    ]
