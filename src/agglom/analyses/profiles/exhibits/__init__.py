"""Findings, tables, figures and the part of the page."""
