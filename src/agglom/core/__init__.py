"""What everything else stands on: errors, notes, array types, storage and random streams."""
