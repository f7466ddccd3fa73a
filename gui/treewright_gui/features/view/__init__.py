"""How the tree is shown, and pictures of it."""

from __future__ import annotations

from functools import partial

from treewright.drawing.geometry import Shape
from treewright_gui.features.declaration import (
    ALWAYS,
    DEPENDENCIES,
    Action,
    EditorFeature,
    MenuGroup,
    Submenu,
    in_project,
)
from treewright_gui.features.view import pictures, viewing
from treewright_gui.widgets.theme import CHOICES


def _shape(shape: Shape, title: str, icon: str) -> Action:
    run = partial(viewing.set_shape, shape=shape)
    return Action(
        f"view.{shape}",
        title,
        run,
        "",
        icon,
        DEPENDENCIES,
        lambda context: context.canvas.look.shape is shape,
    )


def _direction(name: str, title: str, value: bool | None) -> Action:
    run = partial(viewing.set_direction, right_to_left=value)
    return Action(
        f"direction.{name}",
        title,
        run,
        checked=lambda context: context.canvas.look.right_to_left is value,
    )


def _theme(name: str) -> Action:
    title = "Theme of the system" if name == "system" else f"{name.capitalize()} theme"
    return Action(
        f"theme.{name}",
        title,
        lambda context: viewing.set_theme(context, name),
        when=ALWAYS,
        checked=lambda context: context.preferences.theme == name,
    )


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "File",
            210,
            [
                Action(
                    "file.picture",
                    "Export the tree as a picture…",
                    pictures.export_picture,
                    "Ctrl+Shift+E",
                )
            ],
        ),
        MenuGroup(
            "View",
            100,
            [
                _shape(Shape.TREE, "As a tree", "file-tree-outline"),
                _shape(Shape.ARCS, "As arcs", "looks"),
                Action(
                    "view.switch",
                    "Switch between tree and arcs",
                    viewing.set_shape,
                    "V",
                    when=DEPENDENCIES,
                ),
                Action(
                    "view.layer",
                    "Next layer",
                    viewing.next_layer,
                    "Shift+L",
                    when=in_project(
                        lambda context: len(context.session.stored.trees) > 1,
                        "This sentence has only one tree.",
                    ),
                ),
                Submenu("Shown attributes", viewing.attribute_entries),
                Submenu("Shown proposals", viewing.proposal_entries),
            ],
        ),
        MenuGroup(
            "View",
            200,
            [
                Action("view.larger", "Zoom in", partial(viewing.zoom, factor=1.2), "+ Ctrl++"),
                Action(
                    "view.smaller", "Zoom out", partial(viewing.zoom, factor=1 / 1.2), "- Ctrl+-"
                ),
                Action(
                    "view.fit",
                    "Whole tree, or readable size",
                    viewing.fit,
                    "Z",
                    "fit-to-screen-outline",
                ),
                Action("view.fold", "Collapse or expand the subtree", viewing.fold, "F"),
                Action("view.unfold", "Expand all", viewing.unfold_all, "Shift+F"),
            ],
        ),
        MenuGroup(
            "View",
            400,
            [
                _direction("auto", "Direction of the text", None),
                _direction("ltr", "Left to right", False),
                _direction("rtl", "Right to left", True),
            ],
        ),
        MenuGroup("View", 500, [*map(_theme, CHOICES)]),
        MenuGroup(
            "Edit",
            400,
            [
                Action(
                    "copy.png",
                    "Copy the tree as PNG",
                    partial(pictures.copy_picture, kind="png"),
                    "Ctrl+Shift+C",
                ),
                Action(
                    "copy.svg", "Copy the tree as SVG", partial(pictures.copy_picture, kind="svg")
                ),
                Action(
                    "copy.pdf", "Copy the tree as PDF", partial(pictures.copy_picture, kind="pdf")
                ),
                Action(
                    "copy.tex", "Copy the tree as LaTeX", partial(pictures.copy_picture, kind="tex")
                ),
            ],
        ),
    ]
)
