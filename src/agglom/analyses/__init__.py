"""One folder for each analysis. None imports another, but replication uses their methods."""
