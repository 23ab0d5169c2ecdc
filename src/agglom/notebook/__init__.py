"""What the notebook calls share."""
