"""Learning to rewrite phrase trees from pairs of them, after Brodersen (2003)."""
