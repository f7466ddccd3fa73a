"""What the editor is working on, without Qt."""
