"""Enclosures, bounds, convergence and rounding."""
