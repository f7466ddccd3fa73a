"""Each annotator's model, the processes that train it, cross-validation and simulation."""
