"""Tables, figures and the page."""

FINDINGS = "findings.json"
"""In each analysis's folder. The page and the manifest read it; it is not itself published."""
