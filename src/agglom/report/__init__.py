"""What exhibits are made with: tables, the style of figures, maps and the page's frame."""
