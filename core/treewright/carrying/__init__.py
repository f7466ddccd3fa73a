"""Carrying annotation from one text to another, and listing what does not fit."""
