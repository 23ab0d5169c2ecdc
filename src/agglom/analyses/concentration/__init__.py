"""Concentration within and between regions (Di Giacinto and Pagnini 2008)."""
