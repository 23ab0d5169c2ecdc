"""The textbook formulas: arrays in, arrays out."""
