"""The Qt application, and what happens to an exception that nobody expected."""

from __future__ import annotations

import logging
import sys
from types import TracebackType

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from treewright.errors import TreewrightError
from treewright.logs import log_file
from treewright.resources import resource

_log = logging.getLogger(__name__)


def make_application() -> QApplication:
    application = QApplication.instance() or QApplication(["treewright-gui"])
    assert isinstance(application, QApplication)
    application.setApplicationName("Treewright")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(resource("icons/treewright.svg"))))
    sys.setswitchinterval(0.001)  # background work hands the interpreter back promptly
    return application


def explained(error: BaseException) -> str:
    """The message for the user. An unexpected error goes to the log as well."""
    if isinstance(error, TreewrightError):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    return f"Something went wrong: {error!r}. Your work is stored. Details are in {log_file()}"


def report_exceptions() -> None:
    def report(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        windows = [QApplication.activeWindow(), *QApplication.topLevelWidgets()]
        if fail := next(filter(None, (getattr(w, "fail", None) for w in windows)), None):
            fail(error)
        else:
            print(explained(error), file=sys.stderr)

    sys.excepthook = report
