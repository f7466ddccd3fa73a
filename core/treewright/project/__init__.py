"""The rules of a project: editing, saving, changed sources, versions, the gold and the team."""
