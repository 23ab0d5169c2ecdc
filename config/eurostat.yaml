# GDP per head of the NUTS 2 regions, from Eurostat's table nama_10r_2gdp, on GISCO's map.
name: eurostat-nuts2
inputs:
  panel:
    url: https://ec.europa.eu/eurostat/api/dissemination/sdmx/2.1/data/nama_10r_2gdp?format=TSV
    keep: {unit: PPS_EU27_2020_HAB, geo: "????"} # Codes of four characters are NUTS 2.
    drop: {geo: "??ZZ"} # Activity outside any region.
    withheld: drop # Regions whose borders changed have no figures for some years.
  regions:
    # The map's edition must be that of the table's codes.
    url: https://gisco-services.ec.europa.eu/distribution/v2/nuts/geojson/NUTS_RG_20M_2024_4326_LEVL_2.geojson
dynamics:
  years: [2000, 2022]
  weights: knn # Many regions are islands.
