"""`Spline`, its calculus and verification, and the functions that build one."""
