"""Data points from files and pasted text: each shape becomes a grid, and one reader takes it."""
