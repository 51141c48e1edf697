"""Numbers, polynomials and documents as text, LaTeX or code. Takes plain rows."""
