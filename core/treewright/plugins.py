"""Loading what other packages register under an entry point."""

from __future__ import annotations

import logging
from functools import cache
from typing import Any

FORMATS = "treewright.formats"
PROPOSERS = "treewright.proposers"

_log = logging.getLogger(__name__)
broken: dict[str, str] = {}
"""The message about each plug-in that failed, by its name."""


@cache
def load_plugins(group: str, base: type, required: tuple[str, ...]) -> dict[str, Any]:
    """The subclasses of `base` in this group, by name. A broken one is reported and left out."""
    from importlib.metadata import entry_points

    found = {}
    for point in entry_points(group=group):
        try:
            loaded = point.load()
            _check(loaded, base, required)
        except (Exception, SystemExit) as error:  # it is somebody else's code
            report_broken(point.name, error)
        else:
            found[point.name] = loaded
    return found


def _check(loaded: object, base: type, required: tuple[str, ...]) -> None:
    if not (isinstance(loaded, type) and issubclass(loaded, base)):
        raise TypeError(f"it is not a subclass of {base.__name__}")
    missing = [name for name in required if not hasattr(loaded, name)]
    missing += sorted(getattr(loaded, "__abstractmethods__", ()))
    if missing:
        raise TypeError(f"it lacks {', '.join(missing)}")


def report_broken(name: str, error: BaseException) -> None:
    """Log once that a plug-in does not work."""
    if name not in broken:
        broken[name] = f"The plug-in “{name}” is left out: {type(error).__name__}: {error}"
        _log.warning("%s", broken[name])
        _log.info("How the plug-in “%s” failed", name, exc_info=error)
