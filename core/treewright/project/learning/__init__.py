"""Keeping a model of each annotator's finished work, in processes of its own."""
