"""Documents, plots and files."""
