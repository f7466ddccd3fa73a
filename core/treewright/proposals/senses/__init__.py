"""Proposing word senses."""
