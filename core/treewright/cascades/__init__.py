"""Cascades of finite automata that group tagged words into chunks."""
