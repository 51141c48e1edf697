"""Piecewise answers as people write them: formulas, tables and named coefficients."""
