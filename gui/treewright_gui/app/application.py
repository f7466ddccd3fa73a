"""The Qt application, and what happens to an exception that nobody expected."""

from __future__ import annotations

import sys
from types import TracebackType

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from treewright.resources import resource
from treewright_gui.app.window import Window
from treewright_gui.context.errors import explained


def make_application() -> QApplication:
    application = QApplication.instance() or QApplication(["treewright-gui"])
    assert isinstance(application, QApplication)
    application.setApplicationName("Treewright")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(resource("icons/treewright.svg"))))
    sys.setswitchinterval(0.001)  # background work hands the interpreter back promptly
    return application


def report_exceptions() -> None:
    def report(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        windows = [QApplication.activeWindow(), *QApplication.topLevelWidgets()]
        window = next((each for each in windows if isinstance(each, Window)), None)
        if window and isinstance(error, Exception):
            window.fail(error)
        else:
            print(explained(error), file=sys.stderr)

    sys.excepthook = report
