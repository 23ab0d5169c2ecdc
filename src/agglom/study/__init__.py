"""The study file: its common keys, and the list of analyses."""
