"""One module a number type: convert, compare, test for zero."""
