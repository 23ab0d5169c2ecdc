"""What `agglom check` hands to each analysis."""
