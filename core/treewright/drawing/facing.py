"""Two trees with their words towards each other."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.drawing.geometry import Box, Drawing

OURS = "1 "
THEIRS = "2 "
"""What each side's node ids start with."""
_GAP = 50


def facing(upper: Drawing, lower: Drawing) -> Drawing:
    width = max(upper.width, lower.width)
    both = Drawing(
        width=width, height=upper.height + _GAP + lower.height, right_to_left=upper.right_to_left
    )
    for side, part, sign, base in ((OURS, upper, 1, 0.0), (THEIRS, lower, -1, both.height)):
        shift = (width - part.width) / 2

        def moved(box: Box, shift: float = shift, sign: int = sign, base: float = base) -> Box:
            return Box(
                box.left + shift,
                base + (box.top if sign > 0 else -box.bottom),
                box.width,
                box.height,
            )

        both.labels += [
            replace(label, box=moved(label.box), node=side + label.node) for label in part.labels
        ]
        both.lines += [
            replace(line, points=tuple((x + shift, base + sign * y) for x, y in line.points))
            for line in part.lines
            if not line.is_link
        ]
        both.nodes |= {side + node: moved(box) for node, box in part.nodes.items()}
    both.labels = [label for label in both.labels if not label.link]
    return both
