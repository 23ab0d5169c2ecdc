"""Running units of work on Dask, and keeping their results."""
