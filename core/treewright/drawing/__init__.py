"""Where everything in a picture of a tree goes, for the screen and for export."""
