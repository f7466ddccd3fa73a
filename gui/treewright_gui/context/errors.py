"""What the user is told about an error."""

from __future__ import annotations

import logging

from treewright.errors import TreewrightError
from treewright.logs import log_file

_log = logging.getLogger(__name__)


def explained(error: BaseException) -> str:
    """The message for the user. An unexpected error goes to the log as well."""
    if isinstance(error, TreewrightError):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    return f"Something went wrong: {error!r}. Your work is stored. Details are in {log_file()}"
