# The bundled example: real data, except for the patents. `example:` paths point into the package.
name: example
title: Where America's listed companies have their headquarters
description: >-
  The headquarters of 5,238 listed US companies, by industry, placed at the centres of their ZIP
  codes. The example also follows the income per head of 48 states, and tests simulated patents.
unit: [headquarters, headquarters]
seed: 1

inputs:
  # Headquarters of listed US companies, at the centres of their ZIP codes. They are not plants.
  establishments: example:headquarters.csv.gz
  industry_names: example:industries.csv
  regions: example:counties.parquet
  roads: example:highways.parquet
  land_cover:
    path: example:land_cover.tif
    unusable: [0, 1, 2, 3, 4, 5, 11] # IGBP classes: water, five kinds of forest, wetland

  panel: example:state_incomes.csv
  panel_regions: example:states.parquet

  # Simulated on real places. Classes that begin with L are localized, those with N are not.
  patents: {path: "example:simulated_patents.csv.gz", simulated: true}
  inventors: {path: "example:simulated_inventors.csv.gz", simulated: true}
  citations: {path: "example:simulated_citations.csv.gz", simulated: true}
  places: example:places.csv.gz

industries: {digits: 3, min_establishments: 30}

localization:
  pairs: [[283, 384]] # Drugs with medical instruments
clusters:
  reference: plants # Where an industry has more than its share. `area` finds the large cities.
  pairs: [[283, 384]]
concentration:
profiles:
  min_plants: 20
dynamics:
citations:
  originating_years: [1992, 1992]

figures:
  leading: 2
