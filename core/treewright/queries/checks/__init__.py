"""Ways to find likely errors."""
