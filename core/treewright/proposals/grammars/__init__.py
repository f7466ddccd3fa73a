"""Context-free grammars: written or extracted, and the textbook ways to parse with them."""
