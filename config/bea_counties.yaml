# Personal income per head in all counties of the contiguous US, from the Bureau of Economic
# Analysis's table CAINC1.
name: bea-counties
inputs:
  panel:
    url: https://apps.bea.gov/regional/zip/CAINC1.zip
    member: CAINC1__ALL_AREAS_*.csv
    format: bea
    keep: {LineCode: 3} # Income per head
    drop: {GeoFIPS: ["02*", "15*"]} # Alaska and Hawaii are not on the map.
    withheld: drop # Counties that were made or merged during these years.
  regions:
    path: example:counties.parquet
    # BEA combines Virginia's smaller cities with a county. Shapes with one code are merged.
    recode:
      region: {
        51003: 51901, 51540: 51901,
        51005: 51903, 51580: 51903,
        51015: 51907, 51790: 51907, 51820: 51907,
        51031: 51911, 51680: 51911,
        51035: 51913, 51640: 51913,
        51053: 51918, 51570: 51918, 51730: 51918,
        51059: 51919, 51600: 51919, 51610: 51919,
        51069: 51921, 51840: 51921,
        51081: 51923, 51595: 51923,
        51089: 51929, 51690: 51929,
        51095: 51931, 51830: 51931,
        51121: 51933, 51750: 51933,
        51143: 51939, 51590: 51939,
        51149: 51941, 51670: 51941,
        51153: 51942, 51683: 51942, 51685: 51942,
        51161: 51944, 51775: 51944,
        51163: 51945, 51530: 51945, 51678: 51945,
        51165: 51947, 51660: 51947,
        51175: 51949, 51620: 51949,
        51177: 51951, 51630: 51951,
        51191: 51953, 51520: 51953,
        51195: 51955, 51720: 51955,
        51199: 51958, 51735: 51958,
      }
dynamics:
  years: [1969, 2018]
