"""The scheme, and the layers that a project annotates."""

from __future__ import annotations

from functools import partial

from treewright.project.schemes import is_plain_text
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import Action, EditorFeature, MenuGroup, in_project
from treewright_gui.features.schemes import choosing


def _choose_layers(context: EditorContext) -> None:
    from treewright_gui.features.schemes.layers_dialog import LayersDialog

    LayersDialog(context).open()


def _edit_scheme(context: EditorContext) -> None:
    from treewright_gui.features.schemes.scheme_dialog import SchemeDialog

    SchemeDialog(context).open()


def _set_up(context: EditorContext) -> None:
    context.proposals.warned.connect(partial(choosing.tell_training_warning, context))


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "File",
            310,
            [
                Action("file.layers", "Layers to annotate…", _choose_layers),
                Action(
                    "file.labels",
                    "Choose a set of labels…",
                    choosing.ask_for_label_set,
                    when=in_project(
                        lambda context: is_plain_text(context.session.project),
                        "This is for raw and tagged text. A treebank brings its own labels.",
                    ),
                ),
                Action("file.scheme", "Edit the scheme…", _edit_scheme),
            ],
        ),
        MenuGroup(
            "Help",
            110,
            [
                Action(
                    "help.guidelines",
                    "Annotation guidelines",
                    choosing.open_guidelines,
                    when=in_project(
                        lambda context: context.session.scheme.guidelines,
                        "No guidelines are named. File ▸ Edit the scheme takes their address.",
                    ),
                )
            ],
        ),
    ],
    set_up=_set_up,
    on_open=choosing.watch_session,
)
