# Manufacturing plants in the contiguous US, from the basic data file of EPA's Toxics Release
# Inventory. It lists only plants that report toxic chemicals.
name: tri-manufacturing
inputs:
  establishments:
    url: https://data.epa.gov/efservice/downloads/tri/mv_tri_basic_download/2018_US/csv
    format: tri
    keep: {industry: ["31*", "32*", "33*"]}
    drop: {ST: [AK, HI, PR, GU, VI, AS, MP]}
industries: {digits: 4}
localization: {draws: 999}
