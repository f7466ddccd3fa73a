"""Whether Qt can open a window here. Run as a module, it prints the missing Debian packages."""

from __future__ import annotations

import ctypes
import os
import socket
import sys

_FOR_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_WITHOUT_DISPLAY = "Without a display, use the command line: treewright --help"


def missing_packages(*, x11: bool = True) -> list[str]:
    if sys.platform != "linux":
        return []
    libraries = _FOR_QT | _FOR_X11 if x11 else _FOR_QT
    return [package for library, package in libraries.items() if not _loads(library)]


def why_no_window() -> str:
    """Why Qt cannot open a window here; empty if nothing speaks against it.

    It is asked before Qt starts, since Qt answers these by aborting.
    """
    if sys.platform != "linux":
        return ""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    uses_x11 = platform == "xcb" or not (platform or _has_wayland())
    if uses_x11 and not os.environ.get("DISPLAY"):
        return f"The editor needs a display, and none is set.\n{_WITHOUT_DISPLAY}"
    if missing := missing_packages(x11=uses_x11):
        command = f"sudo apt-get install {' '.join(missing)}"
        return f"Qt needs system libraries that are missing. On Debian and Ubuntu:\n  {command}"
    if uses_x11 and not _x11_answers():
        return f"The display {os.environ['DISPLAY']} cannot be opened.\n{_WITHOUT_DISPLAY}"
    return ""


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_wayland() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY", "")
    with socket.socket(socket.AF_UNIX) as probe:
        return bool(name) and not probe.connect_ex(
            os.path.join(os.environ.get("XDG_RUNTIME_DIR", ""), name)
        )


def _x11_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open: a server that loses its only client resets, and would turn Qt away meanwhile.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


if __name__ == "__main__":
    print(*missing_packages())
