"""Users' files and official formats in, clean tables out."""
