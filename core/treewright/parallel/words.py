"""What is known of tags and words across languages."""

from __future__ import annotations

import tomllib
from functools import cache
from typing import Any

from treewright.resources import resource


@cache
def known() -> dict[str, Any]:
    """The shipped tables of tag groups, filler words and time expressions."""
    return tomllib.loads(resource("parallel/words.toml").read_text("utf-8"))


@cache
def group_of(tag: str) -> str:
    """The group of tags that correspond across languages; empty for a tag in none."""
    return next((name for name, tags in known()["groups"].items() if tag in tags.split()), "")


@cache
def may_link_whole(tag: str) -> bool:
    return tag in known()["whole"].split()
