"""Linear systems for splines. Kernels take plain lists and never test a type."""
