"""Starting the editor."""

from __future__ import annotations

import argparse
import gc
import sys
from collections.abc import Sequence

from treewright import __version__
from treewright.logs import start_logging
from treewright_gui.system import why_no_window


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "treewright-gui", description="The Treewright treebank editor."
    )
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="treebank files, folders or projects"
    )
    parser.add_argument("--encoding", default="", help="the files' encoding, if the guess is wrong")
    parser.add_argument("--verbose", action="store_true", help="log what is being done")
    parser.add_argument("--version", action="version", version=f"Treewright {__version__}")
    given = parser.parse_args(arguments)
    if reason := why_no_window():
        print(reason, file=sys.stderr)
        return 1
    start_logging(verbose=given.verbose)
    gc.disable()  # until the window stands, nothing is garbage

    from treewright.formats.document import ReadOptions
    from treewright_gui.app.application import make_application, report_exceptions
    from treewright_gui.app.window import Window
    from treewright_gui.features.files.opening import open_path

    application = make_application()
    report_exceptions()
    windows = [Window(is_opening=bool(given.paths)) for _ in given.paths or [""]]
    for window, path in zip(windows, given.paths, strict=False):
        open_path(window, path, ReadOptions(encoding=given.encoding))
    for window in windows:
        window.show()
    gc.freeze()
    gc.enable()
    return application.exec()
