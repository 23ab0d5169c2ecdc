# Every study key with its default, and every function with its arguments, as of format 3.
# Later releases may add to them. Never edit this file.
study:
  name: study
  title: null
  description: null
  unit: [plant, plants]
  seed: 1
  output: null
  by: null
  by_kind: null
  inputs:
    establishments:
      path: [plants.csv]
      url: null
      sha256: null
      user_agent: null
      format: null
      columns: {}
      header: null
      rows: null
      across: null
      fill_down: []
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
      repeats: null
      recode: {}
      pad: {}
      scale: {}
      nested: null
      withheld: null
      total: null
      classes: null
      unusable: null
      simulated: false
      industry_digits: null
  industries:
    include: ['*']
    exclude: []
    digits: null
    min_establishments: 10
  localization:
    draws: 999
    alpha: 0.05
    band: continuous
    bandwidth: cv
    min_bandwidth_ratio: null
    k_bandwidth: null
    l_bandwidth: null
    l_bandwidth_cap: 0.0625
    binwidth: null
    max_distance: null
    focus_distance: null
    estimators: [K, L]
    weighted: false
    distances: []
    exact_up_to: 20000
    groups: null
    sector_digits: null
    pairs: []
    pair_sites: conditional
    pair_curves: true
  clusters:
    reference: area
    draws: 99
    alpha: 0.05
    criterion: bic
    radius: null
    dense_only: true
    mu: 0.03
    zeta: 0.8
    spacing_within: map
    pairs: []
  concentration: {fit: true, delta: null, censoring: em, permutations: 999}
  profiles: {min_plants: 50}
  dynamics: {horizon: 10, years: null, weights: rook, neighbours: 5, lattice: 50, extent: null, bandwidth_constant: 2.4,
    adaptive: false, bootstrap: 300, resample: movements, min_support: 20, alpha: 0.05, significance: drift,
    flips: 999, permutations: 300, forecast_steps: 5, forecast_draws: 1000}
  citations:
    draws: 999
    alpha: 0.05
    band: continuous
    bandwidth: cv
    min_bandwidth_ratio: null
    k_bandwidth: null
    l_bandwidth: null
    l_bandwidth_cap: 0.0625
    binwidth: null
    max_distance: null
    focus_distance: null
    originating_years: null
    controls: [class, subclass]
    distances: [minimum, median]
    draw_by: citing_patent
    min_places: 10
    robustness: true
  replication: []
  figures:
    industries: []
    classes: []
    regions: []
    leading: 4
    second_zeta: 0.9
    formats: [pdf, png]
    dpi: 200
  compute: {scheduler: local, timeout: null, jobs: 2, cores: 4, memory: 8GB, walltime: '01:00:00',
    queue: null, account: null, interface: null, tls_ca_file: null, tls_cert: null, tls_key: null}
  alternatives: {}
calls:
  citation_test: [patents, inventors, citations, places, seed, cores, draws, alpha, band, bandwidth,
    min_bandwidth_ratio, k_bandwidth, l_bandwidth, l_bandwidth_cap, binwidth, max_distance, focus_distance,
    originating_years, controls, distances, draw_by, min_places, robustness, settings]
  estimate_dynamics: [panel, regions, links, seed, cores, horizon, years, weights, neighbours, lattice,
    extent, bandwidth_constant, adaptive, bootstrap, resample, min_support, alpha, significance, flips,
    permutations, forecast_steps, forecast_draws, settings]
  find_clusters: [counts, regions, industries, links, by, by_kind, columns, crs, digits, min_establishments,
    seed, cores, reference, draws, alpha, criterion, radius, dense_only, mu, zeta, spacing_within,
    pairs, settings]
  fit_concentration: [counts, regions, industries, links, by, by_kind, columns, crs, digits, min_establishments,
    seed, cores, fit, delta, censoring, permutations, settings]
  load_example: []
  localization_test: [establishments, industries, regions, by, by_kind, columns, crs, digits, min_establishments,
    seed, cores, draws, alpha, band, bandwidth, min_bandwidth_ratio, k_bandwidth, l_bandwidth, l_bandwidth_cap,
    binwidth, max_distance, focus_distance, estimators, weighted, distances, exact_up_to, groups,
    sector_digits, pairs, pair_sites, pair_curves, settings]
  plot_clusters: [result, industry, stratum, ax]
  plot_dynamics: [result, show, ax]
  plot_localization: [result, industry, estimator, other, group, stratum, ax]
  plot_profile: [result, region, stratum, ax]
  profile_regions: [counts, regions, by, by_kind, columns, crs, digits, min_plants, settings]
