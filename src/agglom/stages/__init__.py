"""Each analysis from clean tables, through shards, to result tables."""
