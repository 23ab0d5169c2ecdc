"""Speed, memory and error rates: python -m benchmarks.NAME [PART ...]"""
