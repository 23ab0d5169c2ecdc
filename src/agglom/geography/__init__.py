"""Distances, contiguity, roads, economic area and the region network."""
