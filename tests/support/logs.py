"""Reading the log file."""


def logged_errors(path):
    """The log from its first error on; empty if it has none."""
    text = path.read_text("utf-8") if path.exists() else ""
    return text.partition(" ERROR ")[2]
