"""The glue between a study, Snakemake and the command line."""
