# A study. Check it with `agglom check study.yaml`, and run it with `agglom run study.yaml`.
# Results go to results/<name>, under the folder that you run it from.
name: my-study
title: Where four simulated industries cluster # The report opens with these two.
description: Simulated plants and incomes on a made-up map, to show how a study works.
unit: [plant, plants] # What the report calls a row, such as [shop, shops]
seed: 1

# Paths are relative to this file. These samples are simulated: when you put your own files in
# their place, delete `simulated: true`, which labels every table and figure.
inputs:
  establishments:
    path: plants.csv # industry, lon, lat, and optionally employment
    simulated: true
    # columns: {industry: NAICS, lon: Longitude}   # our name: the file's name
    # keep: {year: 2020}                           # or drop: {state: [AK, HI]}
  industry_names: industries.csv # industry, name, and optionally group
  regions: regions.geojson # polygons with a column `region`
  # counts: counts.csv          # region, industry, plants; in place of establishments
  # roads: roads.gpkg           # lines, for distances between regions
  panel:
    path: incomes.csv # region, and a column for each year; or region, year, value
    simulated: true

industries:
  min_establishments: 10
  # digits: 2                   # merge codes by their first digits
  # include: ["10*"]            # test only these; all plants remain the reference

# An analysis runs if its section is here, even if it is empty. Delete those that you do not need.

localization: # At what distances does each industry cluster?
  draws: 999
  # weighted: true              # by employment
  # pairs: [[101, 102]]         # co-localization; or `all`

clusters: # Where are its clusters?
  reference: plants # Where it has more than its share of all plants. `area`: where it is dense.
  draws: 99

concentration: # How much is within regions, and how much spills between them?

profiles: # What is each region specialised in?
  min_plants: 10

dynamics: # Where is the income distribution heading?
  horizon: 10

figures:
  paper: false # true adds the tables and figures of the methods' own papers
  leading: 2
  # industries: [101]           # draw these in place of the leading ones
