# The settings of Murata, Nakajima and Tamura (2016), on the NBER U.S. Patent Citations Data File.
# You supply the files, packed or not.
name: nber-citations
inputs:
  patents: {path: data/apat63_99.*, format: nber}
  inventors: {path: data/ainventor.*, format: nber}
  citations: {path: data/*cite75_99.*, format: nber}
  places: {path: data/places_1990.*, format: gazetteer}
  fallback_places: {path: data/places_2000.*, format: gazetteer}
  # NBER has no application month and no subclass. Without them, controls share the citing
  # patent's class and application year, and subclass controls are skipped.
  # patent_supplement: data/supplement.csv   # patent, applied, subclass
citations:
  originating_years: [1975, 1979]
  draws: 1000
  band: duranton_overman
  draw_by: citation
  l_bandwidth_cap: null
figures:
  classes: [283]
