"""Slow, obvious versions of the methods, written from the papers. Benchmarks use them too."""
