"""The store: documents, annotators, their work and its versions, in one SQLite file."""
