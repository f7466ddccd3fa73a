"""Dialogs, for what is not part of annotating a sentence."""
