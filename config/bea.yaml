# Personal income per head by county, from the Bureau of Economic Analysis's table CAINC1.
name: bea-new-mexico
inputs:
  panel:
    url: https://apps.bea.gov/regional/zip/CAINC1.zip
    member: CAINC1__ALL_AREAS_*.csv
    format: bea
    # Line 3 is income per head, and 35 is New Mexico. bea_counties.yaml has the whole country.
    keep: {LineCode: 3, GeoFIPS: "35*"}
  regions: example:counties.parquet
dynamics:
  years: [1982, 2018] # Cibola County has no earlier figures.
