"""What the command line does, as functions. Each returns what its command prints as JSON."""
