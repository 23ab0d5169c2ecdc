# A whole national register: every establishment of the contiguous US, from the Census Bureau's ZIP
# Business Patterns. You supply the two files.
name: us-zips
inputs:
  counts: data/counts_2016.csv.gz # zip, industry (NAICS), plants
  regions: data/centres.csv.gz # zip, lon, lat. Plants stand at these centres.
industries: {digits: 4}
localization: {draws: 999}
