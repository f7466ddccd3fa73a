"""Bounds far above real use, so that a broken or hostile file is refused quickly."""

MAX_BYTES = 1 << 30  # of one file, unpacked
MAX_NODES = 10_000  # in one sentence
MAX_DEPTH = 5_000  # of brackets or XML elements
MAX_VALUE_DEPTH = 40  # of a nested PML value, and of schemas or layers that refer to others
