# Seconds for each exact draw of dbmss's KdEnvelope: Rscript dbmss.R POINTS.csv MAX_DISTANCE
suppressMessages(library(dbmss))
RcppParallel::setThreadOptions(numThreads = 1)
arguments <- commandArgs(trailingOnly = TRUE)
points <- suppressWarnings(wmppp(read.csv(arguments[1])))
grid <- seq(0, as.numeric(arguments[2]), length.out = 512)

elapsed <- function(draws) {
  system.time(suppressWarnings(KdEnvelope(
    points, r = grid, NumberOfSimulations = draws, ReferenceType = "tested",
    Approximate = 0, SimulationType = "RandomLocation", verbose = FALSE
  )))[["elapsed"]]
}
# The difference leaves out the observed curve and the set-up.
invisible(elapsed(3))
cat((elapsed(13) - elapsed(3)) / 10)
