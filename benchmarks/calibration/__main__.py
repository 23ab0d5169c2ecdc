from benchmarks.calibration.curves import citations, localization, pairs, ratios, scaled
from benchmarks.calibration.dynamics import dynamics
from benchmarks.calibration.regional import agglomerations, clusters, spillovers
from benchmarks.measure import main

main(localization, scaled, pairs, ratios, citations, spillovers, clusters, agglomerations, dynamics)
