# Manufacturing by county, from the Census Bureau's County Business Patterns.
# 2016 is the last year that lists cells with fewer than three establishments.
name: cbp-manufacturing
inputs:
  counts:
    url: https://www2.census.gov/programs-surveys/cbp/datasets/2016/cbp16co.zip
    format: cbp
    drop: {fipstate: ["02", "15"]} # Alaska and Hawaii are not on the map.
    recode: {region: {"46113": "46102", "51515": "51019"}} # Renamed, and merged, before 2016.
  regions: example:counties.parquet
  roads: example:highways.parquet
  land_cover: {path: "example:land_cover.tif", unusable: [0, 1, 2, 3, 4, 5, 11]}
industries: {digits: 4, include: ["31*", "32*", "33*"]}
clusters:
concentration:
