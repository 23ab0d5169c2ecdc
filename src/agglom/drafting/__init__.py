"""`agglom draft`: a study for the user's own files."""
