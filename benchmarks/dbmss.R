# Seconds for each exact draw of an envelope of dbmss, on one core:
# Rscript dbmss.R POINTS.csv MAX_DISTANCE KdEnvelope|MEnvelope DRAWS
suppressMessages(library(dbmss))
RcppParallel::setThreadOptions(numThreads = 1)
arguments <- commandArgs(trailingOnly = TRUE)
points <- suppressWarnings(wmppp(read.csv(arguments[1])))
given <- list(
  points, r = seq(0, as.numeric(arguments[2]), length.out = 512), ReferenceType = "tested",
  SimulationType = "RandomLocation", verbose = FALSE
)
if (arguments[3] == "KdEnvelope") given$Approximate <- 0

elapsed <- function(draws) {
  call <- c(given, NumberOfSimulations = draws)
  system.time(suppressWarnings(do.call(arguments[3], call)))[["elapsed"]]
}
# The difference leaves out the observed curve and the set-up.
draws <- as.integer(arguments[4])
fewest <- 3
invisible(KdEnvelope(
  paracou16, r = 0:5, NumberOfSimulations = fewest, ReferenceType = "V. Americana", verbose = FALSE
))
base <- elapsed(fewest)
cat((elapsed(fewest + draws) - base) / draws)
