"""The tree view and its editors."""
