"""What a user can do. Each folder is one feature, declared in its `__init__.py`."""
