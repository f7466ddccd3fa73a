"""Proposing labelled dependency trees."""
