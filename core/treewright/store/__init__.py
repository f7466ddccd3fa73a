"""A project's SQLite file: states, the log, settings, migrations and backups. All SQL is here."""
