"""From clean tables, through shards, to result tables."""
