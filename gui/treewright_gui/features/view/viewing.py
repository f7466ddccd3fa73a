"""How the tree is shown."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from treewright.drawing.cards import default_attributes, hideable_attributes
from treewright.drawing.geometry import DrawingOptions, Shape
from treewright.errors import RefusedEdit
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import MenuEntry
from treewright_gui.widgets import theme


def set_shape(context: EditorContext, shape: Shape | None = None) -> None:
    look = context.canvas.look
    shape = shape or (Shape.ARCS if look.shape is Shape.TREE else Shape.TREE)
    context.preferences.change(shape=str(shape))
    context.canvas.set_look(replace(look, shape=shape))


def set_direction(context: EditorContext, right_to_left: bool | None) -> None:
    context.session.project.settings.right_to_left = right_to_left
    restore_look(context)


def shown_attributes(context: EditorContext) -> tuple[str, ...]:
    shown = context.canvas.look.shown
    return default_attributes(context.session.scheme) if shown is None else shown


def toggle_attribute(context: EditorContext, name: str) -> None:
    """Show an attribute, or hide it together with its proposals."""
    shown = set(shown_attributes(context))
    hidden = context.canvas.look.hidden
    _store_attributes(
        context, shown ^ {name}, hidden | {name} if name in shown else hidden - {name}
    )


def toggle_proposed(context: EditorContext, name: str) -> None:
    """Hide an attribute's proposals, or show them."""
    shown = set(shown_attributes(context))
    hidden = context.canvas.look.hidden
    _store_attributes(context, shown - {name}, hidden ^ {name})


def show_all_proposals(context: EditorContext) -> None:
    _store_attributes(context, shown_attributes(context), ())


def _store_attributes(
    context: EditorContext, shown: Collection[str], hidden: Collection[str]
) -> None:
    session = context.session
    settings = session.project.settings
    names = [attribute.name for attribute in session.scheme.attributes]
    settings.shown_attributes[session.tree] = [name for name in names if name in shown]
    settings.hidden_attributes[session.tree] = [name for name in names if name in hidden]
    restore_look(context)


def restore_look(context: EditorContext) -> None:
    """Show the tree with the project's direction and attributes, and in the user's shape."""
    session = context.session
    settings = session.project.settings
    shown = settings.shown_attributes[session.tree]
    hidden = settings.hidden_attributes[session.tree] or ()
    look = DrawingOptions(
        Shape.ARCS if context.preferences.shape == Shape.ARCS else Shape.TREE,
        None if shown is None else tuple(shown),
        settings.right_to_left,
        hidden=frozenset(hideable_attributes(session.scheme)).intersection(hidden),
    )
    context.canvas.set_look(look)


def next_layer(context: EditorContext) -> None:
    session = context.session
    if context.canvas.pick and context.canvas.pick.roams:
        context.canvas.roam(0)
        return
    trees = [tree.name for tree in session.stored.trees]
    session.show_tree(trees[(trees.index(session.scheme.tree) + 1) % len(trees)])


def fold(context: EditorContext) -> None:
    session = context.session
    look = context.canvas.look
    if not session.view.children.get(session.cursor):
        raise RefusedEdit("Only a node with something below it can be collapsed.")
    context.canvas.set_look(replace(look, folded=look.folded ^ {session.cursor}))


def unfold_all(context: EditorContext) -> None:
    context.canvas.set_look(replace(context.canvas.look, folded=frozenset()))


def zoom(context: EditorContext, factor: float) -> None:
    context.canvas.zoom_by(factor)
    context.canvas.reveal_selection()


def fit(context: EditorContext) -> None:
    """Switches between the whole tree and a size that can be read."""
    context.canvas.fit(not context.canvas.fits_all)
    context.canvas.reveal_selection()


def attribute_entries(context: EditorContext) -> list[MenuEntry]:
    if not context.is_editable:
        return []
    scheme = context.session.scheme
    shown = shown_attributes(context)
    names = [each.name for each in scheme.attributes if each.name not in scheme.relation_names]
    return [
        MenuEntry(name, name in shown, partial(toggle_attribute, context, name)) for name in names
    ]


def proposal_entries(context: EditorContext) -> list[MenuEntry]:
    if not context.is_editable:
        return []
    scheme = context.session.scheme
    hidden = context.canvas.look.hidden
    names = [name for name in hideable_attributes(scheme) if name not in scheme.unannotated]
    return [
        MenuEntry(name, name not in hidden, partial(toggle_proposed, context, name))
        for name in names
    ]


def set_theme(context: EditorContext, choice: str) -> None:
    context.preferences.change(theme=choice)
    theme.apply(choice)
