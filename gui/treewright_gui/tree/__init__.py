"""The drawn tree, and editing in it."""
