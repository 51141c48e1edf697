"""Irrational and symbolic values, kept in a collected normal form."""
