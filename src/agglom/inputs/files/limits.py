"""Sizes past which an input is refused. All are well above real use."""

MAX_ROWS = 50_000_000
MAX_CELLS = 400_000_000
MAX_COLUMNS = 20_000
MAX_LINE = 1_000_000
MAX_EMPTY_ROWS = 1_100_000
"""A spreadsheet can pad its export to 1,048,576 rows."""
MAX_SHEET_CELLS = 60_000_000
MAX_UNPACKED = 20_000_000_000
MAX_IN_MEMORY = 2_000_000_000
"""A workbook, or a packed file that cannot be read as a stream."""
MAX_MEMBERS = 10_000
MAX_RATIO = 200
"""Real tables pack 3 to 30 times. Files that unpack to under `SMALL` bytes may pack better."""
SMALL = 50_000_000
MAX_DOWNLOAD = 20_000_000_000
MAX_PLANTS_IN_CELL = 50_000_000
MAX_PLANTS = 200_000_000
"""In a table of counts. Analyses expand counts to plants, at several bytes for each."""


def unpacking_limit(packed: int, most: int = MAX_UNPACKED) -> int:
    return min(most, max(SMALL, MAX_RATIO * packed))
