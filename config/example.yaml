# The bundled example. `example:` paths point into the installed package.
name: example
seed: 1

inputs:
  # Headquarters of listed US companies at the centres of their ZIP codes. They are not plants.
  establishments: example:headquarters.csv.gz
  industry_names: example:industries.csv

industries: {digits: 3, min_establishments: 30}

localization:
  pairs: [["283", "384"]] # Drugs and medical instruments
