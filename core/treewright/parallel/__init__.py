"""Treebanks with translations: pairing, alignment, projection and translation by example."""
