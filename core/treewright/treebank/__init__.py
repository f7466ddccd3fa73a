"""Sentences, schemes and edits: the one model behind every format, view and learner."""
