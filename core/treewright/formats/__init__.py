"""Reading and writing treebank files: leniently in, and byte for byte out."""
