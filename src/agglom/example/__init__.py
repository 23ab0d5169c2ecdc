"""The bundled data. README.md beside this file credits each source."""
