"""Proposing tags, morphology and lemmas."""
