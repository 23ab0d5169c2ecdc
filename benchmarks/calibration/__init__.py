"""How often each test that a finding quotes rejects: python -m benchmarks.calibration [PART ...]"""
