"""Finding things in a treebank: queries, rewriting, precedents and likely errors."""
