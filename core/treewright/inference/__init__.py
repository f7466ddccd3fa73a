"""Finding the best structure under given scores, for every model and for voting."""
