"""The window, with its menus and docks. Only the launcher imports this."""
