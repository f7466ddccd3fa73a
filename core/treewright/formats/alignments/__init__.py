"""Files of links between a text and its translation."""
