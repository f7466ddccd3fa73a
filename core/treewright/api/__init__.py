"""What the command line does, as functions. Each returns what its command prints as JSON."""

from treewright.api.files import convert, stats, validate
from treewright.api.models import propose, train
from treewright.api.pictures import draw
from treewright.api.scores import agree, evaluate

__all__ = ["agree", "convert", "draw", "evaluate", "propose", "stats", "train", "validate"]
