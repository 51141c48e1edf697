"""Draw cos(pi x), its natural spline and the error, as cosine.png. Needs the `plot` extra."""

import exactspline as es

spline = es.natural_spline(["0", "1/4", "1/2", "3/4", "1"], "cos(pi x)")
es.plot(spline).figure.savefig("cosine.png", dpi=80)
