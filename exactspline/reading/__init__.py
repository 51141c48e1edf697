"""Text to numbers, formulas, points and piecewise answers. Nothing is evaluated as code."""
