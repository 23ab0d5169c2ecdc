"""The papers' experiments that need no data."""
