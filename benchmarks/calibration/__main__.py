from benchmarks.calibration import curves, magnitudes, regional
from benchmarks.calibration.dynamics import dynamics
from benchmarks.measure import main

main(
    *(curves.localization, curves.scaled, curves.pairs, curves.ratios),
    *(magnitudes.intervals, magnitudes.changes, magnitudes.placebo, magnitudes.shifts),
    *(curves.citations, curves.citation_ratios, curves.citation_cap),
    *(regional.spillovers, regional.clusters, regional.agglomerations, regional.districts),
    *(regional.specialities, dynamics),
)
