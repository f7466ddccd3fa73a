"""Proposing phrase trees."""
