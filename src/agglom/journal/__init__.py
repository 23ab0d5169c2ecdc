"""What an author does with finished results: export them, pack them, and verify a package."""
