"""The findings, tables and figures of curves with bands, for localization and citations."""
