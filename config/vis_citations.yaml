# Citations among the papers of IEEE VIS, in place of patents. You supply the three tables, made
# from the vispubdata of Isenberg et al. (2017), and the Census's gazetteer of 2010.
name: vis-citations
description: Citations among conference papers. Here a patent is a paper, and an inventor its author.
inputs:
  patents: data/vis-citations/patents.csv.gz # patent, class (the conference), applied, granted
  inventors: data/vis-citations/inventors.csv.gz # patent, inventor, town, state, how
  citations: data/vis-citations/citations.csv.gz # cited, citing
  places: {path: data/gazetteer/Gaz_places_national.zip, format: gazetteer}
citations:
  controls: class
alternatives:
  median:
    citations: {distances: median}
  paper:
    citations: {band: duranton_overman, draw_by: citation, l_bandwidth_cap: null}
  stated towns: # The others are model-labelled, from the authors' institutions.
    inputs: {inventors: {drop: {how: institution}}}
