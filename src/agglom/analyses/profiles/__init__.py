"""What each region is specialised in, and how it grew."""
