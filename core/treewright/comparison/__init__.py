"""Comparing annotations of the same text: scores, agreement and differences."""
