"""Where things lie in an output folder."""

from pathlib import Path

CACHE = Path("cache")
STAGES = CACHE / "stages"
SHARDS = CACHE / "shards"
LOGS = Path("logs")
SNAKEMAKE_LOG = LOGS / "snakemake.log"
RECEIPT = "receipt.json"
PUBLISHED = "published"
"""The name of the last stage."""
ALTERNATIVES = "alternatives"
"""Among the logs and among the results, this folder has one for each alternative."""
AFTER = "after"
"""The name of a rule's input that its job only waits for."""
