"""One call for each analysis, on data frames."""
