"""Starts the editor from a checkout."""

import sys
from pathlib import Path

sys.path[:0] = [str(Path(__file__).resolve().parent / folder) for folder in ("core", "gui")]

if __name__ == "__main__":
    from treewright_gui.launch import main

    sys.exit(main())
