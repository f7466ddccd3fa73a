"""Cutting raw text into words and sentences. Everything is offsets, so no spacing is lost."""

from treewright.segmentation.sentences import Segmenter

__all__ = ["Segmenter"]
