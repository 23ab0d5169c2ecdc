"""The bundled data. data/CREDITS.md credits each source."""
