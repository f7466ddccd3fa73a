"""Schellenberg's (2009) supertagger for unknown nouns."""
