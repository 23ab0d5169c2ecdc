# The settings of Fiaschi, Gianmoena and Parenti (2015). You supply the panel.
name: us-states
inputs:
  # region (a postal code), year and value: GDP per head of the 48 contiguous states and DC.
  panel: data/gdp_per_capita.csv
  panel_regions:
    url: https://www2.census.gov/geo/tiger/GENZ2016/shp/cb_2016_us_state_500k.zip
    columns: {region: STUSPS}
dynamics:
  years: [1987, 2013]
  horizon: 10
  weights: rook
  lattice: 50
  extent: [0.4, 1.6]
  bandwidth_constant: 1.77
  bootstrap: 300
  significance: paper
  permutations: 300
  forecast_steps: 5
  forecast_draws: 1000
