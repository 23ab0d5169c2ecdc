"""From a grid of cells to the clean table of each input."""
