"""What several analyses need first: regions, their links and their plants."""
