"""Parts that know nothing of treebanks."""
