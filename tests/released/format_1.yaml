# Every study key with its default, and every function with its arguments, as first released.
# Later releases may add to them. Never edit this file.
study:
  name: study
  seed: 1
  output: null
  inputs:
    establishments:
      path: [plants.csv]
      url: null
      sha256: null
      format: null
      columns: {}
      sheet: null
      layer: null
      member: null
      encoding: null
      delimiter: null
      decimal: null
      date_format: null
      crs: null
      keep: {}
      drop: {}
      drop_duplicates: false
      recode: {}
      pad: {}
      scale: {}
      nested: null
      withheld: null
      unusable: null
      simulated: false
    counts: null
    regions: null
    centres: null
    links: null
    roads: null
    land_cover: null
    industry_names: null
    panel: null
    panel_regions: null
    panel_links: null
    patents: null
    patent_supplement: null
    inventors: null
    citations: null
    places: null
    fallback_places: null
  industries:
    include: ['*']
    exclude: []
    digits: null
    min_establishments: 10
  localization:
    draws: 999
    alpha: 0.05
    band: erl
    bandwidth: cv
    min_bandwidth_ratio: null
    k_bandwidth: null
    l_bandwidth: null
    binwidth: null
    max_distance: null
    weighted: false
    pairs: []
    pair_sites: all
  clusters:
    draws: 99
    alpha: 0.05
    criterion: bic
    radius: null
    dense_only: true
    mu: 0.03
    zeta: 0.8
    pairs: []
  concentration: {delta: null, censoring: em}
  dynamics: {horizon: 10, years: null, weights: rook, neighbours: 5, lattice: 50, extent: null, bandwidth_constant: 2.4,
    adaptive: false, bootstrap: 300, resample: movements, min_support: 20, alpha: 0.05, significance: strict,
    permutations: 300, forecast_steps: 5, forecast_draws: 1000}
  citations:
    draws: 999
    alpha: 0.05
    band: erl
    bandwidth: cv
    min_bandwidth_ratio: null
    k_bandwidth: null
    l_bandwidth: null
    binwidth: null
    max_distance: null
    originating_years: null
    controls: [class, subclass]
    distances: [minimum, median]
    min_places: 10
    robustness: true
  replication: []
  figures:
    industries: []
    classes: []
    leading: 4
    second_zeta: 0.9
    dpi: 200
  compute: {scheduler: local, timeout: null, jobs: 2, cores: 4, memory: 8GB, walltime: '01:00:00', queue: null,
    account: null, interface: null}
calls:
  estimate_dynamics: [panel, regions, links, seed, cores, settings]
  find_clusters: [counts, regions, industries, links, digits, min_establishments, seed, cores, settings]
  fit_concentration: [counts, regions, industries, links, digits, min_establishments, cores, settings]
  localization_test: [establishments, industries, columns, crs, digits, min_establishments, seed, cores,
    settings]
  plot_dynamics: [result, show, ax]
