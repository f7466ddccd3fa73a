"""The window's frame: look, menus, messages and background work."""
