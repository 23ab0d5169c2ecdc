"""Localization of establishments (Duranton and Overman 2005; Murata et al. 2016)."""
