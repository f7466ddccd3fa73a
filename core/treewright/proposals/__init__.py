"""Models that learn from finished sentences and propose the rest."""
