"""Everything that a user can ask for: the table of actions, and what each does."""
