"""One module a command. No mathematics."""
