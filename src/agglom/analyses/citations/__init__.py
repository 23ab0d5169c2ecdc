"""Localization of patent citations (Murata, Nakajima and Tamura 2016)."""
