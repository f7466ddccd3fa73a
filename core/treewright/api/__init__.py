"""What scripts use: handles on treebanks and projects, and each command as a function."""
