"""A project beside its translation."""
