"""The Treewright editor. Nothing in this package is a public interface."""
