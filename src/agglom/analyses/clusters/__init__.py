"""Cluster schemes on a network of regions (Mori and Smith)."""
