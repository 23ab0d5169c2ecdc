"""Pair counting, densities, bandwidths and bands, for localization and citations."""
