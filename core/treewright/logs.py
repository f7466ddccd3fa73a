"""Where the editor's and the commands' log goes: to a rotating file, and to standard error."""

from __future__ import annotations

import logging
import os
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Any

from treewright.folders import data_folder

_VERBOSE = "TREEWRIGHT_VERBOSE"  # by which the worker processes inherit it
_LOGGERS = ("treewright", "treewright_gui")
_MOST_BYTES = 1_000_000
_OLD_FILES = 3


def log_file() -> Path:
    return data_folder() / "treewright.log"


class _LogFile(RotatingFileHandler):
    """A log file that is made on the first record, and is never the reason for an error."""

    def _open(self) -> Any:
        Path(self.baseFilename).parent.mkdir(parents=True, exist_ok=True)
        return super()._open()

    def handleError(self, record: logging.LogRecord) -> None:
        pass


class _Console(logging.Handler):
    """Writes to whatever standard error is at the time."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(AttributeError, OSError, ValueError):  # a Windows program has none
            sys.stderr.write(f"{self.format(record)}\n")


def start_logging(*, verbose: bool = False) -> None:
    """Log to the file, and warnings to standard error; with `verbose`, everything to both."""
    if verbose:
        os.environ[_VERBOSE] = "1"
    is_verbose = bool(os.environ.get(_VERBOSE))
    file = _LogFile(log_file(), "a", _MOST_BYTES, _OLD_FILES, "utf-8", True, "replace")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    console = _Console(logging.DEBUG if is_verbose else logging.WARNING)
    for logger in map(logging.getLogger, _LOGGERS):
        for old in [each for each in logger.handlers if isinstance(each, _LogFile | _Console)]:
            logger.removeHandler(old)
            old.close()
        logger.addHandler(file)
        logger.addHandler(console)
        logger.setLevel(logging.DEBUG if is_verbose else logging.INFO)
